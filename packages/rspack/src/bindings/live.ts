// Rspack hands an entry's exports out as copies. So code that assigns to an exported variable
// reports it, and the entry copies again. Both halves of that pact are here.

const RUNTIME = '__webpack_require__';

/** Under hot updates each module has a copy of the runtime, but all have this function of it. */
const LISTENERS = 'C.esmxLive';

/** Hoisted, so that it works during an import cycle. A worker's runtime has no such function. */
export const REPORTER = `
function __esmx_live(variable, result) {
  ${RUNTIME}.${LISTENERS.replace('.', '?.')}?.forEach(([name, copy]) => name === variable && copy());
  return result;
}`;

/** The start of a call that reports a write. Its second argument is handed back. */
export function reportStart(variable: string): string {
  return ` __esmx_live(${JSON.stringify(variable)},`;
}

/** The variables whose writes a source reports. */
export function reportedIn(source: string): Set<string | undefined> {
  return new Set([...source.matchAll(/ __esmx_live\("([^"]+)",/g)].map(([, variable]) => variable));
}

/** A statement that runs `copy` after each write to a variable of that name. */
export function onWrite(variable: string, copy: string, runtime = RUNTIME): string {
  const listener = `[${JSON.stringify(variable)},()=>{${copy}}]`;
  return `(${runtime}.${LISTENERS}||(${runtime}.${LISTENERS}=[])).push(${listener});`;
}
