import { EsmxError } from '@esmx/import';
import { rehearse } from '../build/build.ts';
import { openProjectAt } from '../esmx.ts';
import { damageIn } from '../inspect/damage.ts';
import { artifactsOf, type Report, reportOn } from '../inspect/report.ts';

/** Reports on the site that `esmx build` would make in `root`, or throws what is wrong with it. */
export async function examine(root: string): Promise<Report> {
  process.env.NODE_ENV ??= 'production';
  return rehearse(await openProjectAt(root), (site) => {
    const damage = artifactsOf(site).flatMap(damageIn);
    if (damage.length > 0) throw new EsmxError(damage);
    return reportOn(site);
  });
}
