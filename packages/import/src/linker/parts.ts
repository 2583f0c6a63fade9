import type { Manifest } from '../manifest/format.ts';
import { partOf, partSpecifier } from '../specifier.ts';
import { type Target, targetOf } from './composition.ts';

/**
 * Adds to a consumer's targets those of the parts that it imports. Each comes from where its whole
 * does, and is the whole if that provider has no such part.
 */
export function addPartTargets(
  consumer: Manifest,
  targets: Map<string, Target>,
  manifestOf: (module: string) => Manifest | undefined,
): void {
  for (const specifier of Object.keys(consumer.imports)) {
    const part = partOf(specifier);
    const whole = part && targets.get(part.whole);
    const provider = whole && manifestOf(whole.module);
    if (!provider) continue;
    targets.set(specifier, targetOf(provider, partSpecifier(whole.export, part.name)) ?? whole);
  }
}
