/** Stands for the request's base in a template's text. No URL or hash holds these characters. */
export const BASE = '\u0001';
/** Stands for the request's ` nonce="…"` attribute. */
export const NONCE = '\u0002';

/** Markup that is made once per site, and needs only a base and a nonce per request. */
export class Template {
  readonly #text: string;
  #base: string | undefined;
  #parts: string[] = [];
  #plain = '';

  constructor(text: string) {
    this.#text = text;
  }

  fill(base: string, nonce: string): string {
    if (base !== this.#base) {
      this.#base = base;
      this.#parts = this.#text.split(BASE).join(base).split(NONCE);
      this.#plain = this.#parts.join('');
    }
    return nonce ? this.#parts.join(nonce) : this.#plain;
  }
}
