import { EsmxError } from '@esmx/import';
import { rehearse } from '../build/build.ts';
import { withProjectAt } from '../esmx.ts';
import { damageIn } from '../inspect/damage.ts';
import { artifactsOf, type Report, reportOn } from '../inspect/report.ts';
import { Progress } from '../report/progress.ts';
import type { Site } from '../site/site.ts';

/** Reports on the site that `esmx build` would make in `root`, or throws what is wrong with it. */
export async function examine(root: string): Promise<Report> {
  process.env.NODE_ENV ??= 'production';
  const progress = new Progress();
  try {
    return await withProjectAt(root, (project) => rehearse(project, progress, checkedReport));
  } finally {
    progress.close();
  }
}

function checkedReport(site: Site): Promise<Report> {
  const damage = artifactsOf(site).flatMap(damageIn);
  if (damage.length > 0) throw new EsmxError(damage);
  return reportOn(site);
}
