import { type Core, type Page, report } from '../core.ts';
import type { HeadAttributes } from '../types/config.ts';

export interface MergedHead {
  title?: string;
  tags: [name: 'meta' | 'link', attributes: [string, string][]][];
}

function identity(name: string, tag: HeadAttributes): string {
  const id =
    name === 'meta'
      ? (tag.name ?? tag.property ?? tag['http-equiv'])
      : tag.rel === 'canonical' && tag.rel;
  return name + (id ? id + (tag.media ?? '') : JSON.stringify(tag));
}

/** A child's title, named metas and canonical link replace those of its parents. */
export function mergeHead(core: Core, { route, loads, failure }: Page): MergedHead {
  let title: string | undefined;
  let tags: [id: string, ...MergedHead['tags'][number]][] = [];
  route.matched.slice(0, failure?.index).forEach(({ head: source }, index) => {
    try {
      const head = typeof source === 'function' ? source(route, loads[index]?.data) : source;
      if (!head) return;
      title = head.title ?? title;
      const own = (['meta', 'link'] as const).flatMap((name) =>
        (head[name] ?? []).map((tag): (typeof tags)[number] => [
          identity(name, tag),
          name,
          Object.entries(tag).filter(
            (pair): pair is [string, string] =>
              pair[1] != null && /^(?!on)[a-z][\w-]*$/i.test(pair[0]),
          ),
        ]),
      );
      tags = [...tags.filter(([id]) => !own.some(([other]) => other === id)), ...own];
    } catch (error) {
      report(core, error, route);
    }
  });
  return { title, tags: tags.map(([, ...tag]) => tag) };
}
