// Decides which modules of a divided package share a file. A provider does not know its users' pages,
// so it weighs chances: a merge saves the pages that need both a file, and sends the others more code.

import type { Subpath } from '../packages/locate.ts';

/** A module, or some that stay together anyway. */
export interface Piece {
  /** As `codeSize` gives it. */
  size: number;
  /** Only pieces of one kind share a file. */
  kind: string;
  /** Whether it must reach no page that does not need it, as it takes effect by being loaded. */
  isFixed: boolean;
  imports: Piece[];
}

/** Something that a page may import, with all that it needs. */
export interface Demand {
  /** None for what the options list. */
  subpath?: Subpath;
  pieces: Piece[];
}

interface Options {
  /** Whether the files are native modules, which load their imports. */
  isNative: boolean;
  /** The specifiers that have parts. */
  divided: ReadonlySet<string>;
}

/** The pieces that the same demands load. */
interface Group extends Omit<Piece, 'imports'> {
  pieces: Piece[];
  users: Set<number>;
  /** How many of its users a page is expected to import. */
  weight: number;
  imports: Set<Group>;
}

/** What one more file costs a page in worse compression, tags and imports, as bytes of code. */
const FILE_COST = 3500;

/** How many of each a page is taken to import from one package. */
const PER_PAGE = { part: 5, subpath: 1, whole: 0.01 };

/** How many neighbours in each order are tried as partners. */
const WINDOW = 8;

/** Roughly what is left of a script once it is minified. */
export function codeSize(code: string): number {
  return code.replace(/^\s*\/\*[\s\S]*?\*\/|^\s*\/\/.*|^\s+/gm, '').length;
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}

/** Pages import a library's components, which are large, more often than the helpers beside them. */
function weightsOf(demands: Demand[], divided: ReadonlySet<string>): number[] {
  const classes = demands.map(({ subpath }, at) => {
    if (!subpath || divided.has(subpath.specifier)) return { key: `${at}`, count: PER_PAGE.whole };
    const kind = subpath.picks ? 'part' : 'subpath';
    return { key: `${kind} ${subpath.owner.name}`, count: PER_PAGE[kind] };
  });
  const shares = demands.map(({ pieces }) => Math.sqrt(1 + sum(pieces.map(({ size }) => size))));
  const totals = new Map<string, number>();
  for (const [at, { key }] of classes.entries())
    totals.set(key, (totals.get(key) ?? 0) + (shares[at] ?? 0));
  return classes.map(({ key, count }, at) => (count * (shares[at] ?? 0)) / (totals.get(key) ?? 1));
}

/** The chance that a page loads a group of this weight. */
function chanceOf(weight: number): number {
  return 1 - Math.exp(-weight);
}

/** A merge gives two groups the users of both. */
interface Merge {
  pair: [Group, Group];
  /** The groups that get more users by it. */
  widened: Group[];
  /** The expected bytes that it adds to a page, over those that it saves. */
  price: number;
}

class Gatherer {
  groups: Group[] = [];
  readonly #weights: number[];
  readonly #isNative: boolean;
  readonly #users = new Map<Piece, Set<number>>();
  readonly #keys = new WeakMap<Set<number>, string>();

  constructor(demands: Demand[], { isNative, divided }: Options) {
    this.#weights = weightsOf(demands, divided);
    this.#isNative = isNative;
    for (const [at, { pieces }] of demands.entries()) {
      for (const piece of pieces)
        this.#users.set(piece, (this.#users.get(piece) ?? new Set<number>()).add(at));
    }
    this.#regroup();
  }

  /** Makes the merges that cost less than `limit`, one at most for each group. Says if there were any. */
  round(limit: number): boolean {
    const merges = [...this.#pairs()].flatMap((pair) => this.#consider(pair, limit) ?? []);
    const touched = new Set<Group>();
    for (const { pair, widened } of merges.sort((a, b) => a.price - b.price)) {
      if ([...pair, ...widened].some((group) => touched.has(group))) continue;
      for (const group of [...pair, ...widened]) touched.add(group);
      // Worked out anew, as an earlier merge of this round may have given an import more users.
      this.#widen(pair, new Set([...pair[0].users, ...pair[1].users]));
    }
    this.#regroup();
    return merges.length > 0;
  }

  #widen(groups: Iterable<Group>, users: Set<number>): void {
    for (const group of groups) {
      const all = new Set([...group.users, ...users]);
      if (all.size === group.users.size) continue;
      group.users = all;
      for (const piece of group.pieces) this.#users.set(piece, all);
      if (this.#isNative) this.#widen(group.imports, users);
    }
  }

  #regroup(): void {
    const [byKey, byPiece] = [new Map<string, Group>(), new Map<Piece, Group>()];
    for (const [piece, users] of this.#users) {
      const name = this.#keys.get(users) ?? [...users].sort((a, b) => a - b).join();
      this.#keys.set(users, name);
      const key = `${piece.kind} ${name}`;
      const group = byKey.get(key) ?? this.#emptyGroup(piece.kind, users);
      group.pieces.push(piece);
      group.size += piece.size;
      group.isFixed ||= piece.isFixed;
      byKey.set(key, group);
      byPiece.set(piece, group);
    }
    for (const [piece, group] of byPiece) {
      for (const next of piece.imports) group.imports.add(byPiece.get(next) ?? group);
      group.imports.delete(group);
    }
    this.groups = [...byKey.values()];
  }

  #emptyGroup(kind: string, users: Set<number>): Group {
    const weight = this.#weightOfBoth(users, users);
    return { kind, users, weight, pieces: [], size: 0, isFixed: false, imports: new Set() };
  }

  /** Trying all pairs would take too long. Good partners import each other or are alike. */
  *#pairs(): Generator<[Group, Group]> {
    for (const group of this.groups) for (const next of group.imports) yield [group, next];
    for (const order of [this.groups, this.groups.toSorted((a, b) => a.weight - b.weight)]) {
      const recent = new Map<string, Group[]>();
      for (const group of order) {
        const before = recent.get(group.kind) ?? [];
        for (const other of before) yield [other, group];
        recent.set(group.kind, [...before, group].slice(-WINDOW));
      }
    }
  }

  #consider(pair: [Group, Group], limit: number): Merge | undefined {
    const [a, b] = pair;
    if (a.kind !== b.kind) return undefined;
    const chance = chanceOf(a.weight + b.weight - this.#weightOfBoth(a.users, b.users));
    const saved = (chanceOf(a.weight) + chanceOf(b.weight) - chance) * FILE_COST;
    let added = sum(pair.map(({ weight, size }) => (chance - chanceOf(weight)) * size));
    if (added >= saved * limit) return undefined;

    const users = new Set([...a.users, ...b.users]);
    const widened: Group[] = [];
    const reached = new Set(pair);
    for (const group of reached) {
      const gained = this.#weightBeyond(users, group.users);
      if (gained === 0) continue;
      if (!pair.includes(group))
        added +=
          (chanceOf(group.weight + gained) - chanceOf(group.weight)) * (group.size + FILE_COST);
      if (group.isFixed || added >= saved * limit) return undefined;
      widened.push(group);
      for (const next of this.#isNative ? group.imports : []) reached.add(next);
    }
    return { pair, widened, price: added / saved };
  }

  #weightOfBoth(a: Set<number>, b: Set<number>): number {
    const [few, many] = a.size < b.size ? [a, b] : [b, a];
    let weight = 0;
    for (const user of few) if (many.has(user)) weight += this.#weights[user] ?? 0;
    return weight;
  }

  #weightBeyond(users: Set<number>, known: Set<number>): number {
    let weight = 0;
    for (const user of users) if (!known.has(user)) weight += this.#weights[user] ?? 0;
    return weight;
  }
}

/**
 * The pieces of each file. A native ES module brings its imports with it, so there a merge gives
 * those the new users too. Imports then always lead to a file with more users, and never in a ring.
 */
export function gather(demands: Demand[], options: Options): Piece[][] {
  const gatherer = new Gatherer(demands, options);
  // The cheapest merges first, so that no group is taken by a poor partner.
  for (const limit of [1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 4, 1 / 2, 1 / 2]) gatherer.round(limit);
  while (gatherer.round(1));
  return gatherer.groups.map(({ pieces }) => pieces);
}
