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

interface Read {
  changed: () => boolean;
  /** What Vue tracks in the field's place. */
  signal: ShallowRef<boolean>;
}

/** The instance of a state class, for templates, `computed` and `watch`. Call it in `setup`. */
export function useClassState<T extends State>(Class: StateClass<T>): T {
  const state = getState(Class);
  if (typeof document === 'undefined') return state;
  if (!getCurrentScope()) {
    throw new Error('Call useClassState in setup() or an effect scope. Elsewhere, use getState.');
  }

  const reads = new Map<object, Read>();
  const notify = (all: boolean): void => {
    for (const [source, { changed, signal }] of [...reads]) {
      if (!all && !changed()) continue;
      reads.delete(source);
      signal.value = true;
    }
  };
  onScopeDispose(onStateChange(() => notify(false)));

  let hydrating = (): boolean => false;
  const instance = getCurrentInstance();
  if (instance) {
    onBeforeMount(() => {
      // In both versions, only a component that takes over server HTML has an element this early.
      const element = instance.proxy?.$el;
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
    read(source, changed) {
      const read = reads.get(source) ?? { changed, signal: shallowRef(false) };
      reads.set(source, read);
      void read.signal.value;
    },
    hydrating: () => hydrating(),
  });
}
