import { EsmxError } from '@esmx/import';
import { rehearse } from '../build/build.ts';
import { COMMAND } from '../command.ts';
import { loadSourceOptions } from '../config/load-options.ts';
import { Esmx } from '../esmx.ts';
import { damageIn } from './damage.ts';
import { artifactsOf, type Report, reportOn } from './report.ts';

/** Reports on the site that `esmx build` would make in `root`, or throws what is wrong with it. */
export async function examine(root: string): Promise<Report> {
  process.env.NODE_ENV ??= 'production';
  const esmx = new Esmx(await loadSourceOptions(root));
  await esmx.init(COMMAND.build);
  return rehearse(esmx, (site) => {
    const damage = artifactsOf(site).flatMap(damageIn);
    if (damage.length > 0) throw new EsmxError(damage);
    return reportOn(site);
  });
}
