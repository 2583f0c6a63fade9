interface Context {
  getOptions(): { addition: string };
}

/** Adds to the end of a file of Vue's, so that no line moves. */
export default function injection(this: Context, source: string): string {
  return source + this.getOptions().addition;
}
