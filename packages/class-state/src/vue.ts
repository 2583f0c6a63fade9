import {
  getState,
  observeState,
  onStateChange,
  type State,
  type StateClass,
} from '@esmx/class-state';
import {
  getCurrentInstance,
  getCurrentScope,
  onBeforeMount,
  onMounted,
  onScopeDispose,
  type ShallowRef,
  shallowRef,
} from 'vue';

/** The instance of a state class, for templates, `computed` and `watch`. Call it in `setup`. */
export function useClassState<T extends State>(Class: StateClass<T>): T {
  const state = getState(Class);
  if (typeof document === 'undefined') return state;
  if (!getCurrentScope()) {
    throw new Error('Call useClassState in setup() or an effect scope. Elsewhere, use getState.');
  }

  // For each value read, the ref that Vue tracks in its place.
  const reads = new Map<() => boolean, ShallowRef<boolean>>();
  const notify = (all: boolean): void => {
    for (const [changed, signal] of [...reads]) {
      if (!all && !changed()) continue;
      reads.delete(changed);
      signal.value = true;
    }
  };
  onScopeDispose(onStateChange(() => notify(false)));

  let hydrating = (): boolean => false;
  const instance = getCurrentInstance();
  if (instance) {
    onBeforeMount(() => {
      // In both versions, only a component that takes over server HTML has an element this early.
      const element = instance.vnode?.el ?? instance.proxy?.$el;
      if (!element) return;
      // Set once the component's DOM is claimed (`__vue__` by Vue 2), before any mounted hook.
      hydrating = () => !(instance.isMounted ?? element.__vue__);
      // A computed that ran during setup holds the present value.
      notify(true);
    });
    onMounted(() => {
      hydrating = () => false;
      notify(false);
    });
  }

  return observeState(state, {
    read(changed) {
      const signal = reads.get(changed) ?? shallowRef(false);
      reads.set(changed, signal);
      void signal.value;
    },
    hydrating: () => hydrating(),
  });
}
