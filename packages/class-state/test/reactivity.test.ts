import { batch, onStateChange, State } from '@esmx/class-state';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';

class Box extends State {
  count = 0;
  other = 0;
  user = { address: { city: 'Oslo' } } as Record<string, { city: string }>;
  list: { n: number }[] = [];
  map = new Map<unknown, { n: number }>();
  set = new Set<unknown>();
  #runs = 0;
  get double() {
    this.#runs++;
    return this.count * 2;
  }
  set double(value) {
    this.count = value / 2;
  }
  runs() {
    return this.#runs;
  }
  addTwo() {
    this.count++;
    this.count++;
  }
}

const tick = () => Promise.resolve();

test('a getter runs again only after what it read has changed', () => {
  const box = new Box();
  expect([box.double, box.double, box.runs()]).toEqual([0, 0, 1]);
  box.other++;
  expect([box.double, box.runs()]).toEqual([0, 1]);
  box.double = 6;
  expect([box.count, box.double, box.runs()]).toEqual([3, 6, 2]);
});

test('a subclass can build on a getter, and methods work detached', () => {
  class Bigger extends Box {
    override get double() {
      return super.double + 1;
    }
  }
  const bigger = new Bigger();
  const { addTwo } = bigger;
  addTwo();
  expect(bigger.double).toBe(5);
  expect(bigger.addTwo).toBe(addTwo);
  expect(bigger).toBeInstanceOf(Box);
});

test('a run of changes gives one call, and none after unsubscribing', async () => {
  const box = new Box();
  const listener = vi.fn();
  const stop = box.subscribe(listener);
  box.count++;
  box.user.address.city = 'Bergen';
  box.map.set('a', { n: 1 });
  await tick();
  expect(listener).toHaveBeenCalledTimes(1);
  box.map.get('a').n++;
  await tick();
  expect(listener).toHaveBeenCalledTimes(2);
  box.count++;
  stop();
  await tick();
  expect(listener).toHaveBeenCalledTimes(2);
});

test('a selector hears only of its own value', async () => {
  const box = new Box();
  const listener = vi.fn();
  box.subscribe((state) => state.count > 1, listener);
  box.other++;
  box.count++;
  await tick();
  box.count++;
  await tick();
  expect(listener.mock.calls).toEqual([[true, false]]);
});

test('a subscription follows a getter to other fields, even while its value stays', async () => {
  class Either extends Box {
    get chosen() {
      return this.count ? this.other : 0;
    }
  }
  const either = new Either();
  const listener = vi.fn();
  either.subscribe((state) => state.chosen, listener);
  either.count++;
  await tick();
  either.other = 7;
  await tick();
  expect(listener.mock.calls).toEqual([[7, 0]]);
});

test('writing the same value is no change', async () => {
  const box = new Box();
  box.map.set('a', { n: 1 });
  box.set.add(1);
  const listener = vi.fn();
  box.subscribe(listener);
  Object.assign(box, { count: 0, user: box.user });
  box.map.set('a', box.map.get('a'));
  box.set.add(1);
  box.set.delete(2);
  delete box.user.missing;
  await tick();
  expect(listener).not.toHaveBeenCalled();
});

test('bindings hear once of a method, an array method or a batch', () => {
  const box = new Box();
  const listener = vi.fn();
  const stop = onStateChange(listener);
  box.addTwo();
  box.list.push({ n: 1 }, { n: 2 });
  batch(() => [box.count++, box.other++]);
  stop();
  expect(listener).toHaveBeenCalledTimes(3);
});

test('an object is found whether it is asked for plain or as read from state', () => {
  const box = new Box();
  const item = { n: 1 };
  box.list.push(item);
  box.list = box.list.filter(Boolean);
  box.set = new Set(box.list);
  box.map.set(box.list[0], item);
  for (const asked of [item, box.list[0]]) {
    expect([box.list.indexOf(asked), box.set.has(asked), box.map.has(asked)]).toEqual([
      0,
      true,
      true,
    ]);
  }
  expect([...box.set][0]).toBe(box.list[0]);
});

test('frozen objects, Dates and cycles are held without harm', async () => {
  const frozen = Object.freeze({ inner: {} });
  const box = Object.assign(new Box(), { frozen, date: new Date(5), self: {} });
  box.self = box;
  const listener = vi.fn();
  box.subscribe(listener);
  box.date = new Date(6);
  await tick();
  expect([box.frozen.inner === frozen.inner, box.date.getTime()]).toEqual([true, 6]);
  expect(listener).toHaveBeenCalledTimes(1);
});

test('a getter that threw recovers', () => {
  class Risky extends Box {
    get first() {
      return this.list[0].n;
    }
  }
  const risky = new Risky();
  expect(() => risky.first).toThrow(TypeError);
  risky.list.push({ n: 4 });
  expect(risky.first).toBe(4);
});

test('after any changes, cached getters agree with plain objects', () => {
  const changes = [
    (s, n) => s.list.push({ n }),
    (s, n) => s.list.unshift({ n }),
    (s, n) => s.list.splice(n, 1),
    (s) => s.list.pop(),
    (s) => s.list.reverse(),
    (s) => s.list.sort((a, b) => a.n - b.n),
    (s, n) => Reflect.set(s.list, 'length', Math.min(n, s.list.length)),
    (s, n) => Reflect.set(s.list, s.list.length, { n }),
    (s, n) => s.list[n] && s.list[n].n++,
    (s, n) => s.map.set(n, { n }),
    (s, n) => s.map.has(n) && s.map.get(n).n++,
    (s, n) => s.map.delete(n),
    (s) => s.map.clear(),
    (s, n) => s.set.add(n),
    (s, n) => s.set.delete(n),
    (s) => s.set.clear(),
    (s, n) => Reflect.set(s.user, `k${n}`, n ? { city: String(n) } : undefined),
    (s, n) => Reflect.deleteProperty(s.user, `k${n}`),
  ];
  const readers = [
    (s) => s.list,
    (s) => s.list.length,
    (s) => s.list[2],
    (s) => s.list.map((item) => item.n),
    (s) => [...s.map],
    (s) => s.map.size,
    (s) => s.map.get(1),
    (s) => [...s.set],
    (s) => s.set.has(2),
    (s) => Object.keys(s.user),
    (s) => 'k0' in s.user,
    (s) => s.user.k1,
  ];
  class Reader extends Box {}
  readers.forEach((reader, index) => {
    Object.defineProperty(Reader.prototype, index, {
      get() {
        return JSON.stringify(reader(this));
      },
    });
  });
  const steps = fc.array(fc.tuple(fc.constantFrom(...changes), fc.nat(3)), {
    maxLength: 40,
    size: 'max',
  });
  const property = fc.property(steps, (list) => {
    const state = new Reader();
    const plain = { list: [], map: new Map(), set: new Set(), user: { address: { city: 'Oslo' } } };
    for (const [change, n] of list) {
      change(state, n);
      change(plain, n);
      expect(readers.map((_, index) => state[index])).toEqual(
        readers.map((reader) => JSON.stringify(reader(plain))),
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
