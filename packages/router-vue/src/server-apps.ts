import type { AppView, RouterMicroApp } from '@esmx/router';

/** One major of Vue on a server. */
export interface Renderer<App> {
  build(view: AppView): App;
  render(app: App, view: AppView): Promise<string>;
  withApp<Result>(source: () => object | undefined, work: () => Result): Result;
}

/** Gives the `renderToString` of a view. Each of its renders is of the same app. */
type RendererOf = (view: AppView) => () => Promise<string>;

function plainApps<App>({ build, render }: Renderer<App>): RendererOf {
  return (view) => {
    let app: App | undefined;
    return () => {
      app ??= build(view);
      return render(app, view);
    };
  };
}

interface Made<App> {
  /** Undefined while `setup` runs. */
  app?: App;
  isRendered: boolean;
}

/** Apps that all their code can find, guards and loaders too, for which one is made early. */
function findableApps<App extends object>({
  build,
  render,
  withApp,
}: Renderer<App>): {
  rendererOf: RendererOf;
  around: RouterMicroApp['around'];
} {
  const made = new WeakMap<AppView, Made<App>>();
  const madeFor = (view: AppView): Made<App> => {
    const known = made.get(view);
    if (known) return known;
    const entry: Made<App> = { isRendered: false };
    // What `setup` starts may go on after an `await`, and must still find its own app.
    entry.app = withApp(
      () => entry.app,
      () => build(view),
    );
    made.set(view, entry);
    return entry;
  };
  return {
    around: (run, view) => withApp(() => madeFor(view).app, run),
    rendererOf(view) {
      // The router asks again only after a failure, which the old app may still bear.
      if (made.get(view)?.isRendered) made.delete(view);
      return () => {
        const entry = madeFor(view);
        entry.isRendered = true;
        return withApp(
          () => entry.app,
          () => render(entry.app as App, view),
        );
      };
    },
  };
}

/** Following a context costs every promise of the process a little, so apps without plugins go without. */
export function addRendering<App extends object>(
  factory: RouterMicroApp,
  renderer: Renderer<App>,
  hasPlugins: boolean,
): RouterMicroApp {
  const { rendererOf, around } = hasPlugins
    ? findableApps(renderer)
    : { rendererOf: plainApps(renderer), around: undefined };
  const whole: RouterMicroApp = (router, view) => {
    const app = factory(router, view);
    app.renderToString = rendererOf(view);
    return app;
  };
  return Object.assign(whole, factory, { around });
}
