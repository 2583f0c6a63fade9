// Builds and servers run on the Node in ESMX_TEST_NODE, or else on this one.
import { execFileSync } from 'node:child_process';
import { node24 } from '../../scripts/node-24.mjs';

export { node24 };

export const usualNode = () => process.env.ESMX_TEST_NODE ?? process.execPath;

export const versionOf = (node) =>
  execFileSync(node, ['-p', 'process.versions.node'], { encoding: 'utf8' }).trim();

/** Yields what `measure` does, with all that it starts on Node 24. */
export async function* onNode24(measure) {
  const usual = usualNode();
  process.env.ESMX_TEST_NODE = node24();
  try {
    yield* measure('Node 24');
  } finally {
    process.env.ESMX_TEST_NODE = usual;
  }
}

/** Yields what `measure` does on the usual Node and on Node 24, given the name of each. */
export async function* onEachNode(measure) {
  const major = Number.parseInt(versionOf(usualNode()), 10);
  if (major !== 24) yield* measure(`Node ${major}`);
  yield* onNode24(measure);
}
