import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { refuse } from './diagnostics.ts';
import { type Files, insertLine, writeNew } from './files.ts';
import { findSite } from './site.ts';
import type { FrameworkName } from './templates/frameworks.ts';
import { linkLine } from './templates/module.ts';
import { MODULES, member, navLine, provider, remote, routeLine } from './templates/workspace.ts';
import { findTarballs, VENDOR, type Vendor } from './vendor.ts';

/** A line for one of the hub's files. `place` says where, for when it cannot be put there safely. */
interface Edit {
  file: string;
  anchor: RegExp;
  where: 'above' | 'below';
  place: string;
  line: string;
}

function link(name: string): Edit {
  return {
    file: 'entry.node.ts',
    anchor: /^\s*links: \{$/,
    where: 'below',
    place: 'modules.links',
    line: linkLine(name),
  };
}

function add(
  cwd: string,
  name: string,
  make: (vendor: Vendor, root: string) => Files,
  edits: Edit[],
): string {
  const root = findSite(cwd);
  if (!existsSync(path.join(root, MODULES)))
    throw refuse.noSite(`a workspace with a ${MODULES} folder`);
  writeNew(root, make(findTarballs(path.join(root, VENDOR)), root));
  const reports = edits.map(({ file, anchor, where, place, line }) => {
    const source = `${MODULES}/hub/src/${file}`;
    return insertLine(path.join(root, source), anchor, where, line)
      ? `Edited ${source}.`
      : `Add this line to ${place} in the hub (${source}):\n\n  ${line}\n`;
  });
  return [`Made ${MODULES}/${name}.`, ...reports, 'Then run: npm install'].join('\n');
}

export function addRemote(cwd: string, name: string, kind: FrameworkName): string {
  if (!/^[a-z][a-z\d-]*$/.test(name) || /^(react|react-dom|vue|libs-.*)$/.test(name)) {
    throw refuse.usage(
      `"${name}" cannot name a remote. Use lower-case letters, digits and dashes, and no package's name.`,
    );
  }
  const make = (vendor: Vendor, root: string): Files => ({
    ...remote(vendor, name, kind),
    ...(existsSync(path.join(root, MODULES, `libs-${kind}`)) ? {} : provider(vendor, kind)),
  });
  const byHand: Edit[] = [
    {
      file: 'routes.ts',
      anchor: /^\s*children: \[$/,
      where: 'below',
      place: "the shell's children",
      line: routeLine(name),
    },
    {
      file: 'Shell.tsx',
      anchor: /^\s*<\/nav>$/,
      where: 'above',
      place: 'the navigation',
      line: navLine(name),
    },
  ];
  const needed = byHand.filter(({ file }) => !takesMounts(findSite(cwd), file));
  return add(cwd, name, make, [link(name), ...needed]);
}

/** Whether one of the hub's files gets its remotes from their mounts. */
function takesMounts(root: string, file: string): boolean {
  const source = path.join(root, MODULES, 'hub/src', file);
  return existsSync(source) && readFileSync(source, 'utf8').includes('esmx:mounts');
}

export function addProvider(cwd: string, request: string): string {
  const [, pkg, range = 'latest'] =
    /^((?:@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*)(?:@(.+))?$/.exec(request) ?? [];
  if (!pkg) throw refuse.usage(`"${request}" is not a package, such as lodash or lodash@^4.`);
  const name = `libs-${pkg.replace('@', '').replace('/', '-')}`;
  const make = (vendor: Vendor): Files => {
    if (pkg.startsWith('@esmx/') && !vendor.has(pkg))
      throw refuse.usage(`Esmx has no package "${pkg}".`);
    const source = vendor.has(pkg) ? { ours: [pkg] } : { packages: { [pkg]: range } };
    return member(vendor, { name, ...source, exports: [`'pkg:${pkg}'`] });
  };
  return add(cwd, name, make, [link(name)]);
}
