import {
  type ComputedRef,
  computed,
  defineComponent,
  h,
  type MaybeRef,
  type PropType,
  reactive,
  type SlotsType,
  type UnwrapRef,
  unref,
} from 'vue';
import { useRoute, useRouter } from './composables.ts';
import { sameParams, sameValue } from './location.ts';
import { originalOf } from './matcher.ts';
import type {
  NavigationFailure,
  RouteLocationRaw,
  RouteLocationResolved,
  RouteRecordNormalized,
} from './types.ts';

export interface UseLinkOptions {
  to: MaybeRef<RouteLocationRaw>;
  replace?: MaybeRef<boolean | undefined>;
  viewTransition?: boolean;
}

export interface UseLinkReturn {
  route: ComputedRef<RouteLocationResolved>;
  href: ComputedRef<string>;
  isActive: ComputedRef<boolean>;
  isExactActive: ComputedRef<boolean>;
  navigate(event?: MouseEvent): Promise<NavigationFailure | undefined>;
}

/** The position among the `current` records of the one that makes a link active, or -1. */
function activeIndex(target: RouteRecordNormalized[], current: RouteRecordNormalized[]): number {
  const [leaf, parent] = [target.at(-1), target.at(-2)].map(originalOf);
  const records = current.map(originalOf);
  const index = records.indexOf(leaf);
  // A link to a child with an empty path is a link to the parent, and active on its other children.
  const viaParent = parent && parent.path === leaf?.path && current.at(-1)?.path !== parent.path;
  return index < 0 && viaParent ? records.indexOf(parent) : index;
}

function isForBrowser(event: MouseEvent): boolean {
  const { metaKey, ctrlKey, shiftKey, altKey, button, defaultPrevented } = event;
  const target = (event.currentTarget as Element | null)?.getAttribute?.('target');
  return (
    metaKey || ctrlKey || shiftKey || altKey || defaultPrevented || !!button || target === '_blank'
  );
}

/** All that `RouterLink` knows and does, for a link of your own. */
export function useLink(props: UseLinkOptions): UseLinkReturn {
  const router = useRouter();
  const current = useRoute();
  const route = computed(() => router.resolve(unref(props.to)));
  const index = computed(() => activeIndex(route.value.matched, current.matched));
  const go = (): Promise<NavigationFailure | undefined> =>
    // Whatever went wrong has been told to `onError`.
    router[unref(props.replace) ? 'replace' : 'push'](unref(props.to)).catch(() => undefined);
  return {
    route,
    href: computed(() => route.value.href),
    isActive: computed(
      () =>
        index.value >= 0 &&
        Object.entries(route.value.params).every(([key, value]) =>
          sameValue(value, current.params[key]),
        ),
    ),
    isExactActive: computed(
      () =>
        index.value >= 0 &&
        index.value === current.matched.length - 1 &&
        sameParams(current.params, route.value.params),
    ),
    async navigate(event) {
      if (event && isForBrowser(event)) return undefined;
      event?.preventDefault?.();
      const arrived = go();
      if (props.viewTransition) document.startViewTransition?.(() => arrived);
      return arrived;
    },
  };
}

const Link = defineComponent({
  name: 'RouterLink',
  props: {
    to: { type: [String, Object] as PropType<RouteLocationRaw>, required: true },
    replace: Boolean,
    activeClass: String,
    exactActiveClass: String,
    custom: Boolean,
    ariaCurrentValue: { type: String, default: 'page' },
    viewTransition: Boolean,
  },
  slots: Object as SlotsType<{ default?: UnwrapRef<UseLinkReturn> }>,
  setup(props, { slots }) {
    const link = reactive(useLink(props));
    const { options } = useRouter();
    return () => {
      const content = slots.default?.(link);
      if (props.custom) return content?.length === 1 ? content[0] : content;
      const active = props.activeClass ?? options.linkActiveClass ?? 'router-link-active';
      const exact =
        props.exactActiveClass ?? options.linkExactActiveClass ?? 'router-link-exact-active';
      const attributes = {
        'aria-current': link.isExactActive ? props.ariaCurrentValue : null,
        href: link.href,
        onClick: link.navigate,
        class: { [active]: link.isActive, [exact]: link.isExactActive },
      };
      return h('a', attributes, content);
    };
  },
});

/** A link to a location of the app. Component libraries look for `useLink` on it. */
export const RouterLink = Object.assign(Link, { useLink });
