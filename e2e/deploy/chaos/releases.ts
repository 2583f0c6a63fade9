import { onVisit } from '../site.ts';

const NEVER = 'await new Promise(() => {})';
const checked = (code) => onVisit(code, { checkPaths: ['/'] });
/** It gives way in mid-page, so that swaps fall inside requests. */
const PAUSE = 'await new Promise((go) => setTimeout(go, 10));';

export const GOOD = checked(PAUSE);

/** A trial refuses these, so no visitor may ever see one. */
export const REFUSED = {
  'exits on import': { code: 'process.exit(3)' },
  'spins on import': { code: 'for (;;);' },
  'throws on import': { code: "throw new Error('no good')" },
  'hangs on import': { code: NEVER },
  'leaks on import': {
    code: `const kept = []; while (kept.length < 50) kept.push(Buffer.alloc(1e7, 1)); ${NEVER}`,
  },
  'throws in every page': checked("throw new Error('no page')"),
  'hangs in every page': checked(NEVER),
};

/** These pass their trial and go live, and must then be set aside. */
export const SET_ASIDE = {
  'exits on one page': checked(`${PAUSE} if (url === '/poison') process.exit(3);`),
  'spins on one page': checked(`${PAUSE} while (url === '/poison');`),
  'leaks in every page': checked(`${PAUSE} (visit.kept ??= []).push(new Array(2e6).fill(0.5));`),
};
