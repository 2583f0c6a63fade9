import type { Span } from '@opentelemetry/api';
import { type Circumstances, type Origin, pathOf, typeOf } from '../report/origin.ts';
import { telemetry } from '../report/telemetry.ts';
import { moduleOf } from '../site/clues.ts';
import type { Site } from '../site/site.ts';
import { trackedSet } from '../site/tracking.ts';
import type { RenderContext } from './render-context.ts';

/** Kept on the set that stands for a render: a WeakMap would cost each request an entry. */
const ACCOUNT = Symbol();
type Render = Set<ImportMeta> & { [ACCOUNT]?: Account };

/** What Esmx reads of a request, whichever server made it. */
export interface Requested {
  method?: string;
  url?: string;
  /** Express's, from before it cut a prefix off. */
  originalUrl?: string;
}

export function describeRequest({ method, url, originalUrl = url }: Requested): Circumstances {
  return { method, path: pathOf(originalUrl) };
}

/** An error with a 4xx `status` is the visitor's doing, and nobody's fault. */
export function visitorsStatus(error: unknown): number | undefined {
  const status = (error as { status?: number } | null)?.status ?? 0;
  return Number.isInteger(status) && status >= 400 && status < 500 ? status : undefined;
}

/** The accounts of failed renders, by request and by error: a server may pass on only one. */
const failed = new WeakMap<object, Account>();

/** What is known of one render, in order to say whose time it took and whose fault its errors are. */
export class Account {
  /** The pattern of the page's route, and its module, if the router has told them. */
  matched?: { route: string; module: string };
  /** The first error, which the page as a whole is put down to. */
  fault?: { origin: Origin; type: string };
  /** While there is an SDK and the page is in progress. */
  span?: Span;
  readonly #rc: RenderContext;
  readonly #site: Site;
  #req?: Requested;
  #errors?: Map<unknown, Origin>;

  constructor(rc: RenderContext, site: Site) {
    this.#rc = rc;
    this.#site = site;
    (rc.importMetaSet as Render)[ACCOUNT] = this;
  }

  /** That of a render, by default the one whose code is running. */
  static of(render: Render | undefined = trackedSet()): Account | undefined {
    return render?.[ACCOUNT];
  }

  static ofFailure(req: object, error: unknown): Account | undefined {
    return failed.get(req) ?? failed.get(error as object);
  }

  get req(): Requested | undefined {
    return this.#rc.params?.req ?? this.#req;
  }

  get request(): Circumstances {
    return describeRequest(this.req?.url ? this.req : { url: this.#rc.params?.url });
  }

  /** Of the page as a whole. */
  get origin(): Origin {
    return this.fault?.origin ?? this.#site.origins.of(this.matched?.module ?? this.#site.main);
  }

  /** With no clues at all, the module is not known. */
  originOf(clues: readonly unknown[] | undefined): Origin {
    const { origins, composition, main } = this.#site;
    return origins.of(clues && (moduleOf(clues, composition) ?? main));
  }

  hasError(error: unknown): boolean {
    return this.#errors?.has(error) ?? false;
  }

  /** The stack decides. A timeout, a failed `fetch` or a thrown string has none that tells. */
  blame(error: unknown, clues: readonly unknown[] = []): Origin {
    const { origins, composition, main } = this.#site;
    const known = this.#errors?.get(error);
    if (known) return known;
    return origins.of(origins.thrower(error, main) ?? moduleOf(clues, composition) ?? main);
  }

  /** Takes note of an error, once however often it is passed on. */
  report(error: unknown, clues?: readonly unknown[], req?: Requested): void {
    this.#req ??= req;
    if (this.hasError(error)) return;
    const origin = this.blame(error, clues);
    this.#errors ??= new Map();
    this.#errors.set(error, origin);
    this.fault ??= { origin, type: typeOf(error) };
    telemetry()?.recordError(error, { ...this.request, ...origin }, this.span);
  }

  /** The render has ended in this error. */
  fail(error: unknown): void {
    if (!visitorsStatus(error)) this.report(error);
    for (const key of [this.req, error]) if (Object(key) === key) failed.set(key as object, this);
  }
}
