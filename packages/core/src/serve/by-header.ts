const MOST_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 500;

/** `read`, with a memory: visitors' browsers send the same few values of a header again and again. */
export function byHeader<Result extends NonNullable<unknown>>(
  read: (header: string) => Result,
): (header: string) => Result {
  const known = new Map<string, Result>();
  return (header) => {
    if (header.length > LONGEST_REMEMBERED) return read(header);
    let result = known.get(header);
    if (result === undefined) {
      if (known.size >= MOST_REMEMBERED) known.clear();
      result = read(header);
      known.set(header, result);
    }
    return result;
  };
}
