import { chainOf } from '../matcher/route.ts';
import type { Reporter } from '../reporter.ts';
import type { HeadAttributes, RouteHead } from '../types/config.ts';
import type { Page } from './page.ts';

export interface HeadTag {
  readonly name: 'meta' | 'link';
  readonly attributes: [name: string, value: string][];
  /** Equal for tags of which a page has only one. */
  readonly identity: string;
}

export interface MergedHead {
  title?: string;
  tags: HeadTag[];
}

/** What tells a named meta or the canonical link from others. Undefined for any other tag. */
export function identityOf(name: string, tag: HeadAttributes): string | undefined {
  const id =
    name === 'meta'
      ? (tag.name ?? tag.property ?? tag['http-equiv'])
      : tag.rel === 'canonical' && tag.rel;
  return id ? name + id + (tag.media ?? '') : undefined;
}

/** Not event handlers, nor names that would break out of the tag. */
const isAllowed = (pair: [string, string | undefined]): pair is [string, string] =>
  pair[1] != null && /^(?!on)[a-z][\w-]*$/i.test(pair[0]);

function tagsOf(head: RouteHead): HeadTag[] {
  return (['meta', 'link'] as const).flatMap((name) =>
    (head[name] ?? []).map((tag) => ({
      name,
      attributes: Object.entries(tag).filter(isAllowed),
      identity: identityOf(name, tag) ?? name + JSON.stringify(tag),
    })),
  );
}

/** A child's title, named metas and canonical link replace those of its parents. */
export function mergeHead({ route, loads, failure }: Page, reporter: Reporter): MergedHead {
  const merged: MergedHead = { tags: [] };
  // Not `matched`, which is frozen and so slow to slice.
  const shown = chainOf(route).slice(0, failure?.index);
  shown.forEach(({ record: { head: source } }, index) => {
    try {
      const head = typeof source === 'function' ? source(route, loads[index]?.data) : source;
      if (!head) return;
      merged.title = head.title ?? merged.title;
      const own = tagsOf(head);
      const isKept = (tag: HeadTag): boolean => own.every((each) => each.identity !== tag.identity);
      merged.tags = [...merged.tags.filter(isKept), ...own];
    } catch (error) {
      reporter.report(error, route);
    }
  });
  return merged;
}
