import { existsSync, mkdirSync, readdirSync, renameSync } from 'node:fs';
import path from 'node:path';
import { MAPS_FOLDER } from '@esmx/core/builder';

/** Takes the source maps out of the client's folder, once plugins that upload them have run. */
export function hideMaps(artifact: string): void {
  const client = path.join(artifact, 'client');
  const names = existsSync(client) ? readdirSync(client, { recursive: true }) : [];
  for (const name of names.map(String).filter((each) => each.endsWith('.map'))) {
    const target = path.join(artifact, MAPS_FOLDER, name);
    mkdirSync(path.dirname(target), { recursive: true });
    renameSync(path.join(client, name), target);
  }
}
