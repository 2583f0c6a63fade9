import type { EmbedOptions } from '@esmx/router';
import { computed, type DefineSetupFnComponent, watch } from 'vue';
import { outlet } from '#vue';
import { usePlace } from './composables.ts';
import { defineComponent } from './typed.ts';

/** Places an app of any framework in this page. */
export const MicroApp = defineComponent({
  props: ['app', 'lazy', 'props', 'ssr', 'placeholder'],
  setup(given) {
    const { view } = usePlace();
    // Outside the computed, so that only a change of `app` makes a new one.
    const latest = { ...given };
    const inner = computed(() => view.embed({ ...latest, app: given.app }));
    watch(
      () => given.props && { ...given.props },
      (props) => {
        latest.props = props;
        inner.value.setProps(props);
      },
    );
    return () => outlet(inner.value);
  },
}) as unknown as DefineSetupFnComponent<EmbedOptions>;
