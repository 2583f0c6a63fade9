import { type Diagnostic, diagnose } from '../diagnostics.ts';
import type { ModuleManifests } from '../manifest/format.ts';

/** Who links whom, starting from the hub. */
export class LinkGraph {
  /** The hub and all that it reaches, each after those it links. */
  readonly modules = new Map<string, ModuleManifests>();
  readonly diagnostics: Diagnostic[] = [];
  readonly #chains = new Map<string, string[]>();
  readonly #reach = new Map<string, Set<string>>();

  constructor(hub: string, available: readonly ModuleManifests[]) {
    const byName = new Map(available.map((module) => [module.server.name, module]));
    this.#visit(hub, [], byName);
  }

  /** The links that lead from the hub to a module, both included. */
  chainTo(name: string): string[] {
    return this.#chains.get(name) ?? [name];
  }

  /** Whether `from` links `to`, directly or through others. */
  reaches(from: string, to: string): boolean {
    return this.#reach.get(from)?.has(to) ?? false;
  }

  #visit(name: string, above: string[], byName: Map<string, ModuleManifests>): void {
    const chain = [...above, name];
    const module = byName.get(name);
    if (above.includes(name)) {
      this.diagnostics.push(diagnose.linkCycle(chain.slice(above.indexOf(name))));
    } else if (!module) {
      const missing = diagnose.missingModule(name, [...byName.keys()]);
      this.diagnostics.push({ ...missing, module: above.at(-1), chain });
    } else if (!this.modules.has(name)) {
      const reach = new Set<string>();
      for (const linked of Object.keys(module.server.links)) {
        this.#visit(linked, chain, byName);
        reach.add(linked);
        for (const further of this.#reach.get(linked) ?? []) reach.add(further);
      }
      this.#chains.set(name, chain);
      this.#reach.set(name, reach);
      this.modules.set(name, module);
    }
  }
}
