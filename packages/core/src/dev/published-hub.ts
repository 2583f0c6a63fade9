import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { cacheFolder } from '../disk/folders.ts';
import { optionsFileOf } from '../module/module-config.ts';
import type { Project } from '../project/project.ts';
import { surveyFor, withProviders } from '../project/published-site.ts';
import type { SourceModule } from '../project/source-module.ts';
import { readIfThere, writeWhole } from '../release/disk.ts';
import type { Survey } from '../release/survey.ts';
import { diagnose } from '../report/diagnostics.ts';
import { log } from '../report/log.ts';
import { type BuiltModule, followLinks, type Link } from '../site/links.ts';
import { canHost, guestPath, host } from './guest.ts';

/** With the store out of reach, the last survey goes with the releases that were last downloaded. */
async function newestSurvey(remote: SourceModule): Promise<Survey> {
  const file = path.join(cacheFolder(remote.root), 'survey.json');
  try {
    const survey = await surveyFor(remote);
    await writeWhole(file, JSON.stringify(survey));
    return survey;
  } catch (error) {
    const isDown = error instanceof EsmxError && error.diagnostics[0]?.code === 'STORE_UNREACHABLE';
    const last = isDown && (await readIfThere(file));
    if (!last) throw error;
    return JSON.parse(String(last)) as Survey;
  }
}

const linksTo = (names: string[], location: string): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, location]));

function withLinks(hub: BuiltModule, more: Record<string, string>): BuiltModule {
  const { artifact } = hub;
  const server = { ...artifact.server, links: { ...more, ...artifact.server.links } };
  return { ...hub, links: { ...more, ...hub.links }, artifact: { ...artifact, server } };
}

/** The project of a remote that runs inside the hub of its store. The hub comes first. */
export async function openInPublishedHub(
  own: SourceModule,
  open: (link: Link) => Promise<Project[number]>,
): Promise<Project> {
  const survey = await newestSurvey(own);
  const remote = withProviders(own, survey);
  const { name } = remote;
  // From the remote, so that its own links hold, and its last release is never opened.
  const location = remote.settings.store?.location ?? '';
  const mounted = (survey.mounted ?? []).filter((each) => each !== name);
  const links = { ...linksTo([survey.hub, ...mounted], location), ...remote.links };
  const [, ...opened] = await followLinks<Project[number]>({ ...remote, links }, open);
  const published = opened.find((each) => each.name === survey.hub) as BuiltModule;
  const others = opened.filter((each) => each !== published);
  const joining = survey.mounted && remote.settings.mount ? [...mounted, name] : mounted;
  const hub = withLinks(published, linksTo(joining, location));
  if ([hub, ...others].some((each) => Object.hasOwn(each.links, name)))
    return [hub, remote, ...others];

  if (!canHost(hub, remote)) throw new EsmxError(diagnose.notInHub(name, optionsFileOf(own.root)));
  log(`${hub.name} does not link ${name} yet. Until it does, dev shows it at ${guestPath(remote)}`);
  return [...(await host(hub, remote)), remote, ...others];
}
