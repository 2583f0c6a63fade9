import { randomInt } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { sha256 } from '../../disk/digest.ts';
import { type Badge, LEAVE } from '../../render/badge.ts';
import type { Staging } from '../../render/scene.ts';
import { holds, LOTS } from '../../site/lots.ts';
import type { Site } from '../../site/site.ts';
import { type OpenStage, PREVIEW } from '../../site/stages.ts';
import { isCrawler } from '../visitor.ts';
import { cookie, cookieOf, keepPrivate } from './headers.ts';

/** The cookie with a visitor's lot. One of ten thousand numbers, it identifies nobody. */
const LOT = 'esmx-lot';
const LOT_SECONDS = 180 * 24 * 60 * 60;
const IN_QUERY = new RegExp(`[?&]${PREVIEW}=(\\w+)`);

function badgeOf({ name, site, problems: [problem] }: OpenStage): Badge {
  if (site) return { stage: name };
  if (!problem) return { stage: name, trouble: 'It is being tried: reload in a moment.' };
  // A stack is for the log alone.
  const cause = [problem.module, problem.cause.split('\n')[0]].filter(Boolean).join(': ');
  return { stage: name, trouble: `${problem.code} ${cause}` };
}

/** A form or a frame of another site comes without our cookies, and must not draw a second lot. */
function mayDraw({ method, headers }: IncomingMessage): boolean {
  const isEmbedded =
    headers['sec-fetch-site'] === 'cross-site' && headers['sec-fetch-dest'] !== 'document';
  return (method === 'GET' || method === 'HEAD') && !isEmbedded;
}

/** One request to a hub that has stages: which of them it gets, and what its answer must say. */
export class StageVisit {
  readonly #stages: readonly OpenStage[];
  readonly #req: IncomingMessage;
  readonly #res: ServerResponse;
  readonly #preview: OpenStage | undefined;
  /** Set if the address enters or leaves a preview. */
  readonly #previewCookie: string | undefined;
  #staging: Staging | undefined;

  constructor(stages: readonly OpenStage[], req: IncomingMessage, res: ServerResponse) {
    this.#stages = stages;
    this.#req = req;
    this.#res = res;
    const [, asked] = IN_QUERY.exec(req.url ?? '') ?? [];
    const entered = this.#openedBy(asked);
    if (asked === LEAVE) this.#previewCookie = cookie(req, PREVIEW, '', 0);
    else this.#preview = entered ?? this.#openedBy(cookieOf(req, PREVIEW));
    if (asked && entered) this.#previewCookie = cookie(req, PREVIEW, asked);
  }

  /** Whether the address holds a preview's secret, or leaves one. */
  get isAtDoor(): boolean {
    return this.#previewCookie !== undefined;
  }

  /** The staged site of a visitor who has one already. Asking changes nothing. */
  get site(): Site | undefined {
    return (this.#preview ?? this.#holderOf(this.#lot()))?.site;
  }

  /** Decides the stage, once, and has the answer say so. It is too late when the headers have gone. */
  decide(): Staging | undefined {
    if (!this.#res.headersSent) this.#staging ??= this.#decide();
    // What a timer renders after the request that set it off is not that visitor's.
    return this.#res.writableEnded ? undefined : this.#staging;
  }

  #decide(): Staging {
    const preview = this.#preview;
    if (preview || this.isAtDoor) keepPrivate(this.#res, true, this.#previewCookie);
    if (preview) return { site: preview.site, badge: badgeOf(preview) };
    if (!this.#stages.some(({ site, lots }) => site && lots.length > 0)) return {};

    const req = this.#req;
    const own = this.#lot();
    const drawn =
      own === undefined && mayDraw(req) && !isCrawler(req) ? randomInt(LOTS) : undefined;
    const kept = drawn === undefined ? undefined : cookie(req, LOT, String(drawn), LOT_SECONDS);
    // The current site's pages too, or a shared cache would give them to the stage's visitors.
    keepPrivate(this.#res, false, kept);
    return { site: this.#holderOf(own ?? drawn)?.site };
  }

  #openedBy(secret: string | undefined): OpenStage | undefined {
    const digest = secret && sha256(secret);
    return this.#stages.find((stage) => stage.digest === digest);
  }

  #lot(): number | undefined {
    const text = cookieOf(this.#req, LOT) ?? '';
    return /^\d+$/.test(text) && Number(text) < LOTS ? Number(text) : undefined;
  }

  #holderOf(lot: number | undefined): OpenStage | undefined {
    const holder = this.#stages.find(({ lots }) => lot !== undefined && holds(lots, lot));
    return holder && !isCrawler(this.#req) ? holder : undefined;
  }
}
