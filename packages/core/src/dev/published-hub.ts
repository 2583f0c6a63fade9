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

/** The project of a remote that runs inside the hub of its store. The hub comes first. */
export async function openInPublishedHub(
  own: SourceModule,
  open: (link: Link) => Promise<Project[number]>,
): Promise<Project> {
  const survey = await newestSurvey(own);
  const remote = withProviders(own, survey);
  const { name } = remote;
  // From the remote, so that its own links hold, and its last release is never opened.
  const links = { [survey.hub]: remote.settings.store?.location ?? '', ...remote.links };
  const [, ...opened] = await followLinks<Project[number]>({ ...remote, links }, open);
  const hub = opened.find((each) => each.name === survey.hub) as BuiltModule;
  const others = opened.filter((each) => each !== hub);
  if (opened.some((each) => Object.hasOwn(each.links, name))) return [hub, remote, ...others];

  if (!canHost(hub, remote)) throw new EsmxError(diagnose.notInHub(name, optionsFileOf(own.root)));
  log(`${hub.name} does not link ${name} yet. Until it does, dev shows it at ${guestPath(name)}`);
  return [...(await host(hub, remote)), remote, ...others];
}
