import { type Composition, createImportMap, MOUNTS } from '@esmx/import';
import { asIntegrity, sha256 } from '../disk/digest.ts';
import { compact } from './compact-map.ts';
import { BASE, NONCE, Template } from './template.ts';

/** A public file that is made at link time and belongs to the hub. */
export interface GeneratedFile {
  name: string;
  body: Buffer;
  integrity: string;
}

/** JSON that cannot end the script element around it. */
function scriptJson(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c').replaceAll('\\u0001', BASE);
}

function mountsTag({ mounts = [], modules }: Composition): string {
  if (![...modules.values()].some(({ server }) => MOUNTS in server.imports)) return '';
  // A label stays text: it can neither end the element nor hold a placeholder for the base.
  const json = JSON.stringify(mounts).replaceAll('<', '\\u003c').replaceAll('[[[_', '[[[\\u005f');
  return `<script type="application/json" data-esmx-mounts>${json}</script>`;
}

/** The end of an inline map: the hashes of one page's scripts, by URL. */
export function inlineMapEnd(integrity: Record<string, string>): Template {
  return new Template(`,"integrity":${scriptJson(integrity)}}</script>`);
}

/** The client import map, in both of the forms that a page can carry. */
export class ImportMapTags {
  /**
   * All specifiers, since Firefox takes no second map on a later navigation. Hashes would grow with
   * every team's pages, so each page adds only its own, with `inlineMapEnd`.
   */
  readonly inlineStart: Template;
  /** A classic script that adds the map, with all hashes, under whatever base it was loaded from. */
  readonly script: GeneratedFile;
  /** The script's URL, from the base. */
  readonly scriptPath: string;
  /** What `esmx:mounts` reads in a browser. It is data, and so needs no nonce. */
  readonly mounts: string;

  constructor(composition: Composition, withIntegrity: boolean) {
    const full = createImportMap(composition, 'client', (module) => `${BASE}/${module}/`);
    const map = compact(full);
    const unclosed = scriptJson(map).slice(0, -1);
    this.inlineStart = new Template(`<script type="importmap"${NONCE}>${unclosed}`);

    const json = scriptJson(withIntegrity ? { ...map, integrity: full.integrity } : map);
    const body = Buffer.from(`{
const self = document.currentScript, map = document.createElement('script');
const base = self.src.slice(0, self.src.lastIndexOf('/${composition.hub}/'));
map.type = 'importmap';
map.nonce = self.nonce;
map.textContent = ${JSON.stringify(json.split(BASE))}.join(base);
self.after(map);
}
`);
    const hash = sha256(body);
    const name = `importmap.${hash.slice(0, 16)}.js`;
    this.mounts = mountsTag(composition);
    this.script = { name, body, integrity: asIntegrity(hash) };
    this.scriptPath = `/${composition.hub}/${name}`;
  }
}
