import {
  type Component,
  type ComponentPublicInstance,
  computed,
  defineComponent,
  h,
  inject,
  type PropType,
  provide,
  type Ref,
  type SlotsType,
  shallowRef,
  unref,
  type VNode,
  watch,
} from 'vue';
import { matchedRouteKey, routerViewLocationKey, viewDepthKey } from './composables.ts';
import { enterCallbacks } from './guards.ts';
import type { RouteLocationNormalized, RouteProps } from './types.ts';

function propsFor(option: RouteProps | undefined, route: RouteLocationNormalized): object {
  if (typeof option === 'function') return option(route);
  return option === true ? route.params : option || {};
}

/** Shows the component of the next matched route. */
export const RouterView = defineComponent({
  name: 'RouterView',
  inheritAttrs: false,
  props: {
    name: { type: String, default: 'default' },
    route: Object as PropType<RouteLocationNormalized>,
  },
  slots: Object as SlotsType<{
    default?: { Component: VNode | undefined; route: RouteLocationNormalized };
  }>,
  setup(props, { attrs, slots }) {
    const outer = inject(routerViewLocationKey) as Ref<RouteLocationNormalized>;
    const start = inject(viewDepthKey, 0);
    const route = computed(() => props.route ?? outer.value);
    const depth = computed(() => {
      const { matched } = route.value;
      const found = matched.findIndex((each, index) => index >= unref(start) && each.components);
      return found < 0 ? matched.length : found;
    });
    const record = computed(() => route.value.matched[depth.value]);
    const instance = shallowRef<ComponentPublicInstance | null>(null);
    provide(routerViewLocationKey, route);
    provide(matchedRouteKey, record);
    provide(
      viewDepthKey,
      computed(() => depth.value + 1),
    );

    watch(
      [instance, record, () => props.name],
      ([vm, shown, view]) => {
        if (!shown) return;
        shown.instances[view] = vm;
        const waiting = enterCallbacks.get(route.value);
        for (const each of waiting ?? []) {
          if (!vm || each.record !== shown || each.view !== view) continue;
          waiting?.delete(each);
          each.callback(vm);
        }
      },
      { flush: 'post' },
    );

    return () => {
      const { name } = props;
      const shown = record.value;
      const type = shown?.components?.[name] as Component | undefined;
      const Component =
        shown &&
        type &&
        h(type, {
          ...propsFor(shown.props[name], route.value),
          ...attrs,
          ref: instance,
          onVnodeUnmounted({ component }: VNode) {
            // KeepAlive calls this too, for a component that lives on. And the record may have its
            // next instance already, whose guards must go on running.
            if (component?.isUnmounted && shown.instances[name]?.$ === component) {
              shown.instances[name] = null;
            }
          },
        });
      const content = slots.default?.({ Component, route: route.value });
      return content?.length === 1 ? content[0] : (content ?? Component);
    };
  },
});
