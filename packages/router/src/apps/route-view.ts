import type { Route } from '../matcher/route.ts';
import type { RouterMicroApp, RouterMicroAppOptions } from '../types/app.ts';
import type { RouteParsedConfig } from '../types/config.ts';
import type { ViewHost } from './host.ts';
import type { Frame } from './plan.ts';
import { View } from './view.ts';

/** Who shows the error view when a route's app breaks. */
export interface Breakdowns {
  /** `index` is the position in `route.matched` to blame; `fatal` if the whole app is at fault. */
  breakAt(index: number, fatal: boolean, error: unknown): void;
}

/** The place of the app that shows a part of the matched routes. */
export class RouteView extends View {
  readonly app: RouterMicroApp | undefined;
  readonly #breakdowns: Breakdowns;
  /** Its first position in `route.matched`. */
  #start: number;

  constructor(host: ViewHost, breakdowns: Breakdowns, id: string, route: Route, frame: Frame) {
    super(host, id, { route, slots: frame.slots });
    this.app = frame.app;
    this.#breakdowns = breakdowns;
    this.#start = frame.start;
  }

  show(route: Route, { start, slots }: Frame): void {
    this.#start = start;
    this.update({ route, slots });
  }

  create(): RouterMicroAppOptions {
    return this.make(this.app);
  }

  fail = (error: unknown, depth?: number): void => {
    this.host.reporter.report(error);
    this.breakDown(error, depth);
  };

  /** Puts the error view in place of the slot at `depth`, and tells nobody. */
  breakDown(error: unknown, depth = Infinity): void {
    if (this.isDropped) return;
    const { route, slots } = this.state;
    // If an error view threw, or it is not known what did, blame the nearest page above.
    const record = slots.slice(0, depth + 1).findLast((slot) => slot.record)?.record;
    const index = record ? route.matched.indexOf(record as RouteParsedConfig) : this.#start;
    this.#breakdowns.breakAt(index, !record, error);
  }
}
