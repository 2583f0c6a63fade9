import nodeModule from 'node:module';
import { Esmx } from '../esmx.ts';
import { COMMAND } from '../module/command.ts';
import { loadSourceOptions } from '../project/load-options.ts';
import type { Invocation } from './command.ts';
import { enter } from './enter.ts';

export async function buildHere({ root, flags }: Invocation): Promise<void> {
  process.env.NODE_ENV ??= 'production';
  const env = enter(root);
  const esmx = new Esmx(await loadSourceOptions(root), { env });
  await esmx.init(COMMAND.build);
  await esmx.build({ force: flags.force === true });
  await esmx.destroy();
}

export async function build(invocation: Invocation): Promise<void> {
  // From Node 22.8, which then keeps the compiled code of the tools for the next build.
  (nodeModule as { enableCompileCache?(): void }).enableCompileCache?.();
  await buildHere(invocation);
  // Server code that `postBuild` ran may have left a timer or a connection open.
  await new Promise((resolve) => process.stdout.write('', resolve));
  process.exit();
}
