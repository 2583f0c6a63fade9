import { stripVTControlCharacters } from 'node:util';
import { reasonToLeaveOut, type Subpath } from '@esmx/core/builder';
import type { Compilation, RspackError } from '@rspack/core';
import type { Target } from '../target.ts';
import type { Node } from './graph.ts';
import type { Layout } from './layout.ts';

function reasonOf({ message }: RspackError, { file = '' }: Node): string {
  const missing = /Can't resolve '([^']+)'|Reading from "([^"]+)"/.exec(
    stripVTControlCharacters(message),
  );
  return reasonToLeaveOut(file, missing?.[1] ?? missing?.[2]);
}

/** Takes out of a compilation's errors or warnings those that only subpaths have. */
function takeOptional(problems: RspackError[], layout: Layout): Map<Node, RspackError> {
  const taken = new Map<Node, RspackError>();
  for (const [at, problem] of [...[...problems].entries()].reverse()) {
    const node = layout.graph.nodes.get(problem.module?.identifier() ?? '');
    if (!node || layout.required.has(node)) continue;
    taken.set(node, problem);
    problems.splice(at, 1);
  }
  return taken;
}

/**
 * Keeps subpaths that cannot be built from failing a build that never asked for them. Returns
 * them, each with the reason, for the linker to tell whoever does ask.
 */
export function leaveOut(
  compilation: Compilation,
  layout: Layout,
  target: Target,
): Map<Subpath, string> {
  takeOptional(compilation.warnings, layout);
  const faults = new Map<Node, string>();
  for (const [node, request] of layout.strayPeers(target))
    faults.set(node, reasonToLeaveOut('', request));
  for (const [node, error] of takeOptional(compilation.errors, layout)) {
    if (!faults.has(node)) faults.set(node, reasonOf(error, node));
  }
  const leftOut = new Map<Subpath, string>();
  for (const [subpath, nodes] of faults.size > 0 ? layout.needs : []) {
    // From the subpath down, so that the nearest fault is the one to be told.
    const reason = faults.get([...nodes].findLast((node) => faults.has(node)) as Node);
    if (reason) leftOut.set(subpath, reason);
  }
  return leftOut;
}
