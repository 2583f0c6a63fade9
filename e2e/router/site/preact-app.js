// All the glue that another framework needs.
import { createContext, h, hydrate, render } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import { renderToString } from 'preact-render-to-string';

const Place = createContext();
const FOREIGN = { __html: '' };

export function RouterView() {
  const { state, depth } = useContext(Place);
  const slot = state.slots[depth];
  if (!slot) return null;
  const { key, app, component, props, data } = slot;
  if (app)
    return h('div', {
      key,
      ref: app.attach,
      'data-esmx-app': app.id,
      dangerouslySetInnerHTML: FOREIGN,
    });
  return h(
    Place.Provider,
    { key, value: { state, depth: depth + 1 } },
    h(component, { ...props, data }),
  );
}

function Root({ view }) {
  const [state, setState] = useState(view.serverState);
  useEffect(() => {
    setState(view.state);
    return view.subscribe(() => setState(view.state));
  }, [view]);
  return h(Place.Provider, { value: { state, depth: 0 } }, h(RouterView));
}

export function preactApp(_router, view) {
  let root;
  const run = (draw) => (el) => {
    root = el;
    draw(h(Root, { view }), el);
  };
  return {
    mount: run(render),
    hydration: run(hydrate),
    unmount: () => render(null, root),
    renderToString: () => renderToString(h(Root, { view })),
  };
}
