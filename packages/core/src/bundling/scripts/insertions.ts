interface Place {
  start: number;
  end: number;
}

/** Text to put into a source, gathered by a walk that visits inner nodes first. */
export class Insertions {
  readonly #all: { at: number; text: string; upTo?: number }[] = [];

  /** An outer opening goes in front of those within it. */
  open(at: number, text: string): void {
    this.#all.unshift({ at, text });
  }

  wrap({ start, end }: Place, before: string, after: string): void {
    this.open(start, before);
    this.#all.push({ at: end, text: after });
  }

  /** Puts `text` in that place, and keeps its line breaks. */
  replace({ start, end }: Place, text: string): void {
    this.#all.push({ at: start, text, upTo: end });
  }

  applyTo(source: string): string {
    let [code, copied] = ['', 0];
    for (const { at, text, upTo = at } of this.#all.sort((a, b) => a.at - b.at)) {
      code += source.slice(copied, at) + text + source.slice(at, upTo).replace(/[^\n]/g, '');
      copied = upTo;
    }
    return code + source.slice(copied);
  }
}
