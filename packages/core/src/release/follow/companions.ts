// Which releases must go live, or be left, together. Nothing here reads, waits or logs.
import { type JointMove, WITHDRAWN } from '../format.ts';
import { stepOf } from '../together.ts';
import type { StoredModule } from './stored-module.ts';
import type { Pins } from './stores.ts';

export type Offer = [module: StoredModule, id: string];

/** The offers of the modules that have yet to make a move here, or else to pass it. */
function offersOf(move: JointMove, store: string, live: Pins): Offer[] {
  let isWanted = false;
  const offers = [...live].flatMap(([module, shown]): Offer[] => {
    const [step, id] = [stepOf(move, module.name), module.pointer?.current];
    if (!step || !id || id === (shown ?? WITHDRAWN) || module.store !== store) return [];
    isWanted ||= id === step.release.id;
    const isBehind = shown === (step.undoes ?? step.release.previous);
    return id === step.release.id || isBehind ? [[module, id]] : [];
  });
  return isWanted ? offers : [];
}

/** These offers, and those that the store made current in one move with any of them. */
export function withCompanions(offers: readonly Offer[], live: Pins): Offer[] {
  const groups = [...live.keys()].map(({ pointer, store }) =>
    pointer?.together ? offersOf(pointer.together, store, live) : [],
  );
  const all = new Map(offers);
  for (const [module] of all) {
    const own = groups.filter((group) => group.some(([each]) => each === module));
    for (const [other, id] of own.flat()) if (!all.has(other)) all.set(other, id);
  }
  return [...all];
}

/** The other modules that are still on the releases that a module's was promoted with. */
export function promotedWith(module: StoredModule, pins: Pins): StoredModule[] {
  const group = module.pointer?.releases.find(({ id }) => id === pins.get(module))?.with ?? {};
  return [...pins].flatMap(([other, id]) =>
    other !== module && id && other.store === module.store && group[other.name] === id ? other : [],
  );
}
