import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { type Container, parse, type Rule } from 'postcss';
import selectorParser from 'postcss-selector-parser';
import { decodeText } from '../disk/json-file.ts';
import type { Artifact } from '../site/artifact.ts';
import { diagnose, type Warning } from './diagnostics.ts';

/** Drops Vue's scoped selectors, and spells the others one way. */
const normalizer = selectorParser((list) => {
  let isScoped = false;
  list.walkAttributes((node) => {
    isScoped ||= node.attribute.startsWith('data-v-');
    if (node.value !== undefined) node.setValue(node.value, { quoteMark: '"' });
  });
  list.walkComments((node) => void node.remove());
  if (isScoped) list.removeAll();
});

/** A nested selector, spelled out under each of its parents. */
function under(parents: string[], selector: string): string[] {
  if (parents.length === 0) return [selector];
  return parents.map((parent) =>
    selector.includes('&') ? selector.replaceAll('&', () => parent) : `${parent} ${selector}`,
  );
}

function collectRule(rule: Rule, parents: string[], found: Set<string>): void {
  const own = rule.selectors.flatMap((selector) => under(parents, selector));
  if (rule.some(({ type }) => type === 'decl' || type === 'atrule')) {
    for (const selector of own) found.add(normalizer.processSync(selector, { lossless: false }));
  }
  collect(rule, own, found);
}

function collect(container: Container, parents: string[], found: Set<string>): void {
  container.each((node) => {
    if (node.type === 'rule') collectRule(node, parents, found);
    if (node.type !== 'atrule') return;
    if (node.name.endsWith('keyframes')) found.add(`@keyframes ${node.params}`);
    else if (node.name !== 'scope') collect(node, parents, found);
  });
}

/**
 * The selectors and animation names of a style sheet that apply to the whole page. A CSS module's
 * classes are among them, but hold a hash of their module's name, so they never equal another's.
 */
export function globalSelectors(css: string): Set<string> {
  const found = new Set<string>();
  collect(parse(css, { map: false }), [], found);
  found.delete('');
  return found;
}

/** One warning for each set of modules that define the same selectors. */
export async function selectorClashes(artifacts: readonly Artifact[]): Promise<Warning[]> {
  const unreadable: Warning[] = [];
  const definers = new Map<string, Set<string>>();
  for (const { client, folder } of artifacts) {
    for (const name of new Set(Object.values(client.chunks).flatMap(({ css }) => css))) {
      try {
        const css = decodeText(await readFile(path.join(folder, 'client', name)));
        for (const selector of globalSelectors(css)) {
          definers.set(selector, (definers.get(selector) ?? new Set()).add(client.name));
        }
      } catch (error) {
        unreadable.push(diagnose.unreadableCss(client.name, name, (error as Error).message));
      }
    }
  }
  const clashes = new Map<string, string[]>();
  for (const [selector, modules] of definers) {
    const key = [...modules].sort().join(' ');
    if (modules.size > 1) clashes.set(key, [...(clashes.get(key) ?? []), selector]);
  }
  const warnings = [...clashes.keys()]
    .sort()
    .map((key) => diagnose.selectorClash(key.split(' '), clashes.get(key)?.sort() ?? []));
  return [...warnings, ...unreadable];
}
