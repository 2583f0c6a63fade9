import type { Artifact } from './artifact.ts';
import { isProvider, type Origins } from './origins.ts';
import { BASE, Template } from './template.ts';

/** Builds hold this name, so it never changes. */
export const RELEASES_ATTRIBUTE = 'data-esmx-releases';

/** Each module's release, for the browser. A site in which no code asks for them sends nothing. */
export function releasesTag(artifacts: readonly Artifact[], origins: Origins): Template {
  if (!artifacts.some(({ client }) => client.readsReleases)) return new Template('');
  const names = artifacts.filter((each) => !isProvider(each)).map(({ client }) => client.name);
  const releases = Object.fromEntries(names.map((name) => [name, origins.of(name).release ?? '']));
  const { stage } = origins.of(undefined);
  const json = JSON.stringify({ stage, releases }).replaceAll('<', '\\u003c');
  return new Template(
    `<script type="application/json" ${RELEASES_ATTRIBUTE}="${BASE}/">${json}</script>`,
  );
}
