// JSON that is safe in a script element, and that no base placeholder is replaced in.

/** Each is looked for by itself, as V8 finds a text many times faster than a pattern. */
const ESCAPES = [
  ['<', '\\u003c'],
  ['\u2028', '\\u2028'],
  ['\u2029', '\\u2029'],
  ['[[[_', '[[[\\u005f'],
] as const;

function stringify(value: unknown): string {
  let json = JSON.stringify(value);
  for (const [text, escaped] of ESCAPES) {
    if (json.includes(text)) json = json.replaceAll(text, escaped);
  }
  return json;
}

/** A value as it was when it was encoded, whatever the render does to it afterwards. */
export class Written {
  readonly json: string;

  constructor(value: unknown) {
    this.json = stringify(value);
  }
}

/** For the few levels of a payload or a message around its `Written` values. */
export function scriptJson(value: unknown): string {
  if (typeof value !== 'object' || value === null) return stringify(value);
  if (value instanceof Written) return value.json;
  if (Array.isArray(value)) return `[${value.map(scriptJson).join()}]`;
  let fields = '';
  // The keys are the router's own words and positions.
  for (const key of Object.keys(value)) {
    const field = (value as Record<string, unknown>)[key];
    if (field !== undefined) fields += `${fields && ','}"${key}":${scriptJson(field)}`;
  }
  return `{${fields}}`;
}
