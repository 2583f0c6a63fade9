import type { Cast } from '../apps/cast.ts';
import type { Stage } from '../apps/stage.ts';
import type { View } from '../apps/view.ts';
import type { Deferrals } from '../data/deferred.ts';
import type { Page } from '../data/page.ts';
import type { Carried, Message } from '../data/payload.ts';
import type { Matcher } from '../matcher/matcher.ts';
import type { Progress } from '../navigation/progress.ts';
import type { Reporter } from '../reporter.ts';
import type { RenderOptions } from '../types/options.ts';
import { type AnchorParts, Anchors } from './anchors.ts';
import { Cargo } from './cargo.ts';
import { cluesOfView } from './clues.ts';
import { Deadline } from './deadline.ts';
import type { Exchange } from './exchange.ts';
import { nonceAttribute } from './html.ts';
import { scriptJson } from './script-json.ts';

/** The parts of a router that rendering calls on. */
export interface RenderParts extends AnchorParts {
  readonly matcher: Matcher;
  readonly progress: Progress;
  readonly stage: Stage;
  readonly cast: Cast;
  readonly deferrals: Deferrals;
  readonly reporter: Reporter;
  readonly exchange: Exchange | undefined;
}

/** One render of a page: its deadline, its data and its errors. */
export class Job {
  readonly page: Page;
  readonly options: RenderOptions;
  readonly deadline: Deadline;
  readonly cargo: Cargo;
  readonly anchors: Anchors;
  readonly exchange: Exchange | undefined;
  readonly #cast: Cast;
  readonly #reporter: Reporter;
  readonly #errors: unknown[] = [];
  #hasLeft = false;

  constructor(parts: RenderParts, page: Page, options: RenderOptions) {
    const { deferrals, reporter, exchange, stage } = parts;
    this.page = page;
    this.options = options;
    this.deadline = new Deadline(options, page.route.path, exchange);
    this.cargo = new Cargo(page, deferrals, this.deadline, reporter);
    this.anchors = new Anchors(parts);
    this.exchange = exchange;
    this.#cast = parts.cast;
    this.#reporter = reporter;
    exchange?.beginRender(options.nonce);

    if (page.failure && page.failure.status >= 500) this.#errors.push(page.failure.error);
    const failure = this.cargo.pack();
    if (!failure) return;
    page.failure = failure;
    this.fail(failure.error);
    stage.redraw(page);
  }

  /** What has broken the page so far, in order. */
  get errors(): readonly unknown[] {
    return this.#errors;
  }

  /** Once the shell has left, what is in it can no longer be rendered again. */
  get hasLeft(): boolean {
    return this.#hasLeft;
  }

  sendShell(): void {
    this.#hasLeft = true;
  }

  cluesOf(view: View): unknown[] {
    return cluesOfView(view, this.#cast.apps.get(view));
  }

  /** `view` is that of the app which threw, if one did. */
  fail(error: unknown, view?: View): void {
    this.#errors.push(error);
    if (view) this.exchange?.suspect(error, this.cluesOf(view));
    this.#reporter.report(error);
  }

  payloadScript(earlier: Message[] = [], carried?: Carried[]): string {
    const json = scriptJson(this.cargo.payload(earlier, carried));
    return `<script type="application/json" data-esmx-data${nonceAttribute(this.options.nonce)}>${json}\n</script>`;
  }
}
