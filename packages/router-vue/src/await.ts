import { onMounted, type PublicProps, shallowRef, type VNodeChild } from 'vue';
import { element } from '#vue';
import { usePlace } from './composables.ts';
import { defineComponent } from './typed.ts';

type AwaitComponent = new <Value>(
  props: { value: Value } & PublicProps,
) => {
  $props: { value: Value } & PublicProps;
  $slots: {
    default?(scope: { value: Awaited<Value> }): VNodeChild;
    fallback?(): VNodeChild;
    error?(): VNodeChild;
  };
};

/** A section for a promise that a loader left unawaited. It follows in the same response. */
export const Await = defineComponent({
  props: ['value'],
  setup(props, { slots }) {
    const { view } = usePlace();
    // Zero until mounted, so that hydration sees what the server saw.
    const version = shallowRef(0);
    const update = (): number => version.value++;
    onMounted(update);
    return () => {
      const deferred = view.defer(props.value);
      const status = version.value ? deferred.status : deferred.serverStatus;
      if (version.value && status === 'pending') deferred.settled.then(update);
      const content =
        status === 'fulfilled'
          ? slots.default?.({ value: deferred.value })
          : status === 'pending'
            ? slots.fallback?.()
            : (slots.error?.() ?? 'Something went wrong.');
      return element('div', { 'data-esmx-await': deferred.id + status }, content);
    };
  },
}) as unknown as AwaitComponent;
