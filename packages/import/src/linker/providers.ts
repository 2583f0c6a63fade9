import satisfies from 'semver/functions/satisfies.js';
import { type Diagnostic, diagnose } from '../diagnostics.ts';
import { ENVS, type Env, type Manifest } from '../manifest/format.ts';
import { majorOf, packageNameOf } from '../specifier.ts';
import type { Target } from './composition.ts';
import type { LinkGraph } from './graph.ts';
import { explainSubpath } from './subpaths.ts';

/** One module's offer of one specifier of a package. */
interface Offer {
  module: string;
  specifier: string;
  package: string;
  version: string;
}

function describe(offer: Offer): string {
  return `${offer.package} ${offer.version} from ${offer.module}`;
}

function accepts(consumer: Manifest, offer: Offer): boolean {
  if (!Object.hasOwn(consumer.ranges, offer.package)) return true;
  return satisfies(offer.version, consumer.ranges[offer.package] as string, {
    includePrerelease: true,
  });
}

/** Every two offers of one specifier and major. */
function equalPairs(offers: Offer[]): [Offer, Offer][] {
  return offers.flatMap((a, index) =>
    offers
      .slice(index + 1)
      .filter((b) => a.specifier === b.specifier && majorOf(a.version) === majorOf(b.version))
      .map((b): [Offer, Offer] => [a, b]),
  );
}

/** Decides which module supplies a shared package to which consumer. */
export class Providers {
  readonly #graph: LinkGraph;
  /** By package name, over both sides: a consumer takes a package from one module everywhere. */
  readonly #offers = new Map<string, Offer[]>();
  /** The packages that are on offer in more than one major. */
  readonly #split: string[];

  constructor(graph: LinkGraph) {
    this.#graph = graph;
    for (const [module, { client, server }] of graph.modules) {
      for (const [specifier, item] of Object.entries({ ...client.exports, ...server.exports })) {
        if (!item.package) continue;
        const key = packageNameOf(specifier);
        const offer = { module, specifier, package: item.package.name };
        const offers = this.#offers.get(key) ?? [];
        offers.push({ ...offer, version: item.package.version });
        this.#offers.set(key, offers);
      }
    }
    this.#split = [...this.#offers]
      .filter(([, offers]) => new Set(offers.map(({ version }) => majorOf(version))).size > 1)
      .map(([name]) => name);
  }

  /** Pairs of offers that no consumer could tell apart. */
  duplicates(): Diagnostic[] {
    const found = new Map<string, Diagnostic>();
    for (const [name, offers] of this.#offers) {
      for (const [a, b] of equalPairs(offers)) {
        const pair = `${name} ${a.module} ${b.module}`;
        if (found.has(pair) || this.#clash(a.module, b.module, name)) continue;
        const duplicate = diagnose.duplicateProvider(a.specifier, [a, b].map(describe));
        found.set(pair, { ...duplicate, module: b.module, chain: this.#graph.chainTo(b.module) });
      }
    }
    return [...found.values()];
  }

  /** The name of the module that supplies `specifier` to `consumer`, or why none does. */
  choose(consumer: Manifest, specifier: string): string | Diagnostic {
    const name = packageNameOf(specifier);
    const all = this.#offers.get(name);
    if (!all) return diagnose.missingProvider(specifier);
    if (all.some((offer) => offer.module === consumer.name && offer.specifier === specifier)) {
      return consumer.name;
    }

    const accepted = all.filter((offer) => accepts(consumer, offer));
    const fitting = accepted.filter((offer) => !this.#clash(consumer.name, offer.module, name));
    if (fitting.length === 0) return this.#mismatch(consumer, name, accepted, all);

    // A range may span majors. Then the consumer's own links decide, for every subpath alike.
    const majors = this.#majorsOf(consumer.name, name);
    const ofMajor = fitting.filter((offer) => majors?.has(majorOf(offer.version)) ?? true);
    const exact = ofMajor.filter((offer) => offer.specifier === specifier);
    const [first, second] = this.#nearest(consumer.name, exact);
    if (!first) {
      const { module } = ofMajor[0] ?? (fitting[0] as Offer);
      return explainSubpath(specifier, this.#graph.modules.get(module)?.[consumer.env] as Manifest);
    }
    if (!second) return first.module;
    const decider = this.#clash(first.module, second.module, name) ?? name;
    return diagnose.ambiguousProvider(specifier, [first, second].map(describe), decider);
  }

  /** A supplier that was chosen by hand must still fit the consumer's range for that package. */
  checkVersion(consumer: Manifest, specifier: string, target: Target): Diagnostic | undefined {
    const name = packageNameOf(specifier);
    const offer = this.#offers
      .get(name)
      ?.find((each) => each.module === target.module && each.specifier === target.export);
    return offer && !accepts(consumer, offer)
      ? this.#mismatch(consumer, name, [], [offer])
      : undefined;
  }

  #mismatch(consumer: Manifest, name: string, accepted: Offer[], all: Offer[]): Diagnostic {
    const boundTo = accepted[0] && this.#clash(consumer.name, accepted[0].module, name);
    const wanted = boundTo
      ? `built on ${boundTo} ${[...(this.#majorsOf(consumer.name, boundTo) ?? [])].join(' or ')}`
      : (consumer.ranges[name] ?? '');
    return diagnose.versionMismatch(name, wanted, [...new Set(all.map(describe))]);
  }

  /** Narrows offers to the module's own, else to those it links, if that leaves any. */
  #nearest(module: string, offers: Offer[]): Offer[] {
    const own = offers.filter((offer) => offer.module === module);
    const linked = offers.filter((offer) => this.#graph.reaches(module, offer.module));
    return [own, linked].find((some) => some.length > 0) ?? offers;
  }

  /** The majors of a package that a module may end up with; nothing if it has no stake in it. */
  #majorsOf(module: string, name: string): Set<string> | undefined {
    const sides = this.#graph.modules.get(module);
    if (!sides) return undefined;
    const offers = this.#offers.get(name) ?? [];
    const importsOf = (env: Env) => sides[env].imports[name];
    const chosen = ENVS.map((env) => importsOf(env)?.from).find(Boolean);
    const candidates = offers.filter((offer) =>
      chosen
        ? offer.module === packageNameOf(chosen)
        : offer.module === module || accepts(sides.server, offer),
    );
    const hasStake =
      Object.hasOwn(sides.server.ranges, name) ||
      ENVS.some(importsOf) ||
      offers.some((offer) => offer.module === module);
    if (!hasStake || candidates.length === 0) return undefined;
    return new Set(this.#nearest(module, candidates).map(({ version }) => majorOf(version)));
  }

  /** A package, other than `except`, of which two modules use different majors. */
  #clash(a: string, b: string, except: string): string | undefined {
    return this.#split.find((name) => {
      if (name === except) return false;
      const [ofA, ofB] = [this.#majorsOf(a, name), this.#majorsOf(b, name)];
      return ofA && ofB && ![...ofA].some((major) => ofB.has(major));
    });
  }
}
