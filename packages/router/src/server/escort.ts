import { abortLoads } from '../data/loaders.ts';
import { chainOf, opensElsewhere } from '../matcher/route.ts';
import { GO_ON, type Outcome } from '../navigation/outcome.ts';
import type { Responder } from '../navigation/ports.ts';
import type { Step } from '../navigation/steps.ts';
import type { Trip } from '../navigation/trip.ts';
import { isThenable } from '../platform.ts';
import type { TimeLimit } from './time-limit.ts';
import { TimeoutError, Waits } from './waits.ts';

/** What the shell gets for its own guards, loaders and rendering, once the deadline has passed. */
const OVERTIME = 1000;

interface Request extends Pick<Responder, 'respond'> {
  readonly timeLimit: TimeLimit | undefined;
}

/** The position of the route that a step is waiting for. A guard of all routes has the first. */
function blame({ task, entry }: Step, { to, page }: Trip): number {
  if (task === 'load') return page.loads.findIndex((load) => load?.promise);
  if (task === 'lazy' || task === 'redirect') return chainOf(to).length - 1;
  return entry ? chainOf(to).indexOf(entry) : 0;
}

function describe(task: string, pattern: string | undefined): string {
  const of = pattern === undefined ? '' : ` of "${pattern}"`;
  if (task === 'load') return `The loader or component${of}`;
  return task === 'lazy' ? `The lazy module${of}` : `The ${task} hook${of}`;
}

/** Takes a server's navigation through its steps, as far as the first redirect or the deadline. */
export class Escort {
  readonly #request: Request;
  #waits?: Waits;
  #hasRedirected = false;
  /** The newest page that has missed the deadline. */
  #late?: Trip['page'];

  constructor(request: Request) {
    this.#request = request;
  }

  /** Whether the response is a redirect. Its target has passed no guard, and must not be shown. */
  get hasRedirected(): boolean {
    return this.#hasRedirected;
  }

  take(step: Step, trip: Trip): Outcome | Promise<Outcome> {
    if (this.#hasRedirected) return { kind: 'abandon' };
    if (this.#isRedirect(trip)) return this.#redirect(trip);
    if (this.#isCutOff(step, trip)) return GO_ON;
    const result = step.run(trip);
    if (!isThenable(result) || opensElsewhere(trip.to)) return result;
    this.#waits ??= new Waits(() => this.#request.timeLimit?.endsAt);
    return this.#waits.limit(result, () => this.#giveUp(step, trip));
  }

  /** The target needs a request of its own, which brings the cookies that this one has set. */
  #isRedirect(trip: Trip): boolean {
    const { to, from } = trip;
    if (!to.redirectedFrom || from || !to.res || to.res.headersSent) return false;
    return !trip.isOutside && !opensElsewhere(to);
  }

  #redirect({ crew, page, to }: Trip): Outcome {
    const { history, resolver, progress } = crew;
    const href = resolver.hrefOf(to.url);
    this.#hasRedirected = true;
    this.#request.respond(to, href);
    history.write(href, to.state, true);
    // So that `router.route` tells where to. No app is given the page.
    progress.end(page);
    progress.listeners.emit();
    return { kind: 'giveWay' };
  }

  /** Whether a step guards only what the error view has replaced. */
  #isCutOff({ entry }: Step, { page, to }: Trip): boolean {
    if (page !== this.#late || !page.failure?.fatal) return false;
    return (entry ? chainOf(to).indexOf(entry) : 0) >= page.failure.index;
  }

  #giveUp(step: Step, trip: Trip): Outcome {
    const { crew, page, to, from } = trip;
    if (trip.isOvertaken) return GO_ON;
    const limit = this.#request.timeLimit as TimeLimit;
    const index = Math.max(blame(step, trip), 0);
    const isOfRoute = index > 0 || step.entry || step.task === 'load';
    const what = describe(step.task, isOfRoute ? to.matched[index]?.pattern : undefined);
    const error = new TimeoutError(`${what} for ${to.path}`, limit.timeout, 'requestTimeout');
    // What a guard has not let pass must not run, not even its app.
    page.failure = { index, error, status: 504, fatal: step.task !== 'load' };
    if (!this.#late) limit.postpone(performance.now() + OVERTIME);
    this.#late = page;
    abortLoads(page, crew.progress.page, index);
    crew.reporter.report(error, to, from);
    return GO_ON;
  }
}
