import { Insertions, ON_OWN_ORIGIN, parseScript } from '@esmx/core/builder';
import { simple } from 'acorn-walk';
import type { Plugin } from 'vite';

/** The URLs that Vite writes for a worker, in a build and in dev. */
const IS_OURS = /import\.meta\.|__VITE_|[?&]worker_file\b/;

/**
 * Lets a worker run when its script is on a CDN. It then starts as a module, as which Vite's bundle
 * for a classic one runs too.
 */
export function workers(): Plugin {
  return {
    name: 'esmx:workers',
    enforce: 'post',
    transform: {
      filter: { code: /\bnew (Shared)?Worker\(/ },
      handler(source) {
        const program = parseScript(source);
        if (!program) return undefined;
        const insertions = new Insertions();
        simple(program, {
          NewExpression({ callee, arguments: [url] }) {
            const isWorker = callee.type === 'Identifier' && /^(Shared)?Worker$/.test(callee.name);
            if (isWorker && url && IS_OURS.test(source.slice(url.start, url.end)))
              insertions.wrap(callee, '(__esmx_worker(', '))');
          },
        });
        const code = insertions.applyTo(source);
        return code === source ? undefined : { code: code + STARTER, map: null };
      },
    },
  };
}

const STARTER = `
function __esmx_worker(Kind) {
  return function (written, options) {
    const url = new URL(written, import.meta.url);
    const own = /^https?:/.test(url.protocol) ? ${ON_OWN_ORIGIN}(url) : url;
    return new Kind(own, own === url ? options : { ...options, type: 'module' });
  };
}`;
