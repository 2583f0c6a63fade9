import type { EmbedOptions } from '@esmx/router';
import { computed, type DefineSetupFnComponent, defineComponent, watch } from 'vue';
import { outlet } from '#vue';
import { usePlace } from './composables.ts';

/** Places an app of any framework in this page. */
export const MicroApp = defineComponent({
  props: ['app', 'lazy', 'props'],
  setup(given) {
    const { view } = usePlace();
    // Outside the computed, so that only a change of `app` makes a new one.
    const latest = { lazy: given.lazy, props: given.props };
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
