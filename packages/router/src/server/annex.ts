import type { Carried } from '../data/payload.ts';
import { type AppTag, TITLE } from './head.ts';
import { nonceAttribute } from './html.ts';
import type { Extras } from './outbox.ts';
import { LIFT_PORTALS, loosePortal, type Portal, placePortals } from './portals.ts';

/** What the apps in one piece of the response give the rest of the document. */
export class Annex {
  readonly carried: Carried[] = [];
  /** The HTML of the head tags in this and in earlier pieces. */
  readonly #sent: Set<string>;
  #head: AppTag[] = [];
  #portals: Portal[] = [];

  constructor(sent: Set<string>) {
    this.#sent = sent;
  }

  get head(): readonly AppTag[] {
    return this.#head;
  }

  /** Those that have not been put in their targets. */
  get portals(): readonly Portal[] {
    return this.#portals;
  }

  /** Apps come from the outside in, and an inner one's title or named tag replaces an outer one's. */
  add({ head, carried, portals }: Extras): void {
    const fresh = head.filter(({ html }) => !this.#sent.has(html) && this.#sent.add(html));
    // Within one app a name may repeat, as `og:image` does. A title may not.
    const title = fresh.findLast(({ identity }) => identity === TITLE);
    const own = fresh.filter((tag) => tag.identity !== TITLE || tag === title);
    const isKept = ({ identity }: AppTag): boolean =>
      !identity || own.every((tag) => tag.identity !== identity);
    this.#head = [...this.#head.filter(isKept), ...own];
    this.carried.push(...carried);
    this.#portals.push(...portals);
  }

  /** Puts portals in the elements of `html` that they are for, and the others after it. */
  withPortals(html: string, nonce: string | undefined): string {
    if (!this.#portals.length) return html;
    const placed = this.#place(html) + this.#portals.map(loosePortal).join('');
    return `${placed}<script${nonceAttribute(nonce)}>${LIFT_PORTALS}</script>`;
  }

  /** `html` with the portals that it has a target for. They are then no longer among `portals`. */
  #place(html: string): string {
    let result = html;
    for (const target of new Set(this.#portals.map((portal) => portal.target))) {
      const own = this.#portals.filter((portal) => portal.target === target);
      const placed = placePortals(result, target, own);
      if (!placed) continue;
      result = placed;
      this.#portals = this.#portals.filter((portal) => !own.includes(portal));
    }
    return result;
  }
}
