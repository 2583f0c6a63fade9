import type { Route, RouterMicroApp } from '@esmx/router';
import { type Component, createSignal, type JSX, onCleanup, onMount, Show } from 'solid-js';
import { Dynamic, hydrate, render, renderToString } from 'solid-js/web';

/** `children` is the matched child route. */
export type PageProps = { route: Route; data: unknown; children?: JSX.Element };

/** All that the router needs to know of Solid. */
export const solidApp: RouterMicroApp = (_router, view) => {
  const [state, setState] = createSignal(view.serverState);
  const Slot = ({ depth }: { depth: number }): JSX.Element => {
    const slot = () => state().slots[depth];
    const page = () => slot()?.component as Component<PageProps>;
    return (
      <Show when={slot()}>
        <Dynamic component={page()} {...slot()?.props} route={state().route} data={slot()?.data}>
          <Slot depth={depth + 1} />
        </Dynamic>
      </Show>
    );
  };
  const Root = (): JSX.Element => {
    onMount(() => setState(view.state) && onCleanup(view.subscribe(() => setState(view.state))));
    return <Slot depth={0} />;
  };
  let dispose: (() => void) | undefined;
  return {
    mount(el) {
      dispose = render(Root, el);
    },
    hydration(el) {
      // What Solid's inline hydration script would have set up.
      Object.assign(globalThis, { _$HY: { events: [], completed: new WeakSet(), r: {} } });
      dispose = hydrate(Root, el, { renderId: view.id });
    },
    unmount: () => dispose?.(),
    renderToString: () => renderToString(Root, { renderId: view.id }),
  };
};
