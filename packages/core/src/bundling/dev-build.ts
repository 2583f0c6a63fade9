import path from 'node:path';
import type { BuildPlan } from '../project/plan.ts';
import { knownPackage } from './packages/known.ts';

/** The second build of a provider whose packages take hot updates only when built for development. */
export function devBuildOf(plan: BuildPlan): BuildPlan | undefined {
  const providesHot = Object.values(plan.exports.client).some((item) => knownPackage(item).hot);
  if (plan.mode !== 'production' || !providesHot) return undefined;
  const outDir = path.join(plan.outDir, 'dev');
  return { ...plan, mode: 'development', outDir, clientWritten: undefined };
}
