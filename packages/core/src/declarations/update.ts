import { availableParallelism } from 'node:os';
import { type Diagnostic, EsmxError } from '@esmx/import';
import { remove } from '../disk/folders.ts';
import { inBatches } from '../disk/in-batches.ts';
import { linkedFrom, type Project, sourcesInOrder } from '../project/project.ts';
import type { SourceModule } from '../project/source-module.ts';
import { typesIn } from './artifact.ts';
import type { RunOptions } from './compiler.ts';
import { diagnose } from './diagnostics.ts';
import { type Emitted, Emitter, emittedFolder } from './emit.ts';
import { linkTypes, type Supplier, unlinkTypes } from './links.ts';
import { readTypesPackage } from './types-package.ts';

export type UpdateOptions = RunOptions & { force?: boolean };

function supplierOf(module: Project[number]): Supplier[] {
  const isPrebuilt = 'artifact' in module;
  const folder = isPrebuilt ? typesIn(module.artifact.folder) : emittedFolder(module.root);
  return readTypesPackage(folder) ? [{ name: module.name, folder, isPrebuilt }] : [];
}

async function updateModule(
  { config, settings, name, root }: SourceModule,
  linked: Project,
  options: UpdateOptions,
): Promise<Emitted> {
  try {
    if (settings.types === false) {
      unlinkTypes(root);
      remove(emittedFolder(root));
      return { problems: [], sources: [] };
    }
    const suppliers = linked.flatMap(supplierOf);
    const taken = linkTypes(config, suppliers);
    const hashes = suppliers.map(({ folder }) => readTypesPackage(folder)?.esmx.hash).join();
    const { problems, sources } = await new Emitter(config).update(hashes, options);
    return { problems: [...taken, ...problems], sources };
  } catch (error) {
    const reason = error instanceof EsmxError ? error.diagnostics[0]?.cause : undefined;
    return {
      problems: [diagnose.typesFailed(name, 'its exports', reason ?? String(error))],
      sources: [],
    };
  }
}

/**
 * Brings the declarations of every source module up to date, and links each to its suppliers'.
 * It never rejects: a site works without types, so whatever goes wrong is among the problems.
 */
export async function updateTypes(project: Project, options: UpdateOptions = {}): Promise<Emitted> {
  const runs = new Map<string, Promise<Emitted>>();
  const update = async (module: SourceModule): Promise<void> => {
    if (options.signal?.aborted) return;
    const linked = linkedFrom(project, module);
    // A type may be inferred from a supplier's, so suppliers come first.
    const suppliers = Promise.all(linked.map(({ name }) => runs.get(name)));
    const run = suppliers.then(() => updateModule(module, linked, options));
    runs.set(module.name, run);
    await run;
  };
  const atOnce = options.background ? 1 : Math.min(availableParallelism(), 4);
  await inBatches(sourcesInOrder(project), update, atOnce);
  const results = await Promise.all(runs.values());
  return {
    problems: results.flatMap(({ problems }): Diagnostic[] => problems),
    sources: results.flatMap(({ sources }) => sources),
  };
}
