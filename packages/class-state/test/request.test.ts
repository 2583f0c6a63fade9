import { setTimeout as sleep } from 'node:timers/promises';
import { getState, renderState, runWithState, State } from '@esmx/class-state';
import { useClassState as useReactState } from '@esmx/class-state/react';
import { useClassState as vueState } from '@esmx/class-state/vue';
import fc from 'fast-check';
import { createElement } from 'react';
import { renderToString as renderReact } from 'react-dom/server';
import { expect, test } from 'vitest';
import { createSSRApp, h } from 'vue';
import { renderToString as renderVue } from 'vue/server-renderer';

class Session extends State {
  static key = 'session';
  name = '';
  data: Record<string, unknown> = {};
  get greeting() {
    return `Hello ${this.name}`;
  }
}

const ReactView = () => useReactState(Session).greeting;

function carried() {
  let sent: unknown;
  renderState({
    state(_name, data) {
      sent = data;
      return '';
    },
  });
  return sent;
}

test('500 overlapping requests each render and send only their own state', async () => {
  const VueView = {
    setup() {
      const session = vueState(Session);
      return () => h('p', session.greeting);
    },
  };
  const delays = fc.sample(fc.tuple(fc.nat(30), fc.nat(30)), { seed: 1, numRuns: 500 });
  const pages = await Promise.all(
    delays.map(([first, second], index) =>
      runWithState(async () => {
        await sleep(first);
        getState(Session).name = `v${index}`;
        await sleep(second);
        const vue = await renderVue(createSSRApp(VueView));
        return [vue, renderReact(createElement(ReactView)), carried()];
      }),
    ),
  );
  expect(pages).toEqual(
    delays.map((_, index) => [
      `<p>Hello v${index}</p>`,
      `Hello v${index}`,
      { session: { name: `v${index}`, data: {} } },
    ]),
  );
});

test('outside a request, the error gives the remedy', () => {
  expect(() => getState(Session)).toThrow(/outside a request.*runWithState/);
  expect(carried).toThrow(/outside a request/);
});

test('a class needs a key of its own', () => {
  class Keyless extends State {}
  class Heir extends Session {}
  runWithState(() => {
    expect(() => getState(Keyless as never)).toThrow(/Keyless must .* static key/);
    getState(Session);
    expect(() => getState(Heir)).toThrow(/Two state classes have the key "session"/);
  });
});

test('what is sent holds no proxies', () => {
  runWithState(() => {
    const session = getState(Session);
    session.data = { list: [{ at: new Date(1) }], none: undefined };
    session.data.map = new Map([['a', new Set(session.data.list as object[])]]);
    const item = { at: new Date(1) };
    expect(structuredClone(carried())).toStrictEqual({
      session: {
        name: '',
        data: { list: [item], none: undefined, map: new Map([['a', new Set([item])]]) },
      },
    });
  });
});

const ring: Record<string, unknown> = {};
ring.next = ring;

test.each([
  [{ list: [1, () => {}] }, 'this.data.list[1] is a function'],
  [{ map: new Map([['k', Symbol()]]) }, 'this.data.map.get(k) is a symbol'],
  [{ wait: Promise.resolve() }, 'this.data.wait is an instance of Promise'],
  [{ price: new (class Money {})() }, 'this.data.price is an instance of Money'],
  [{ inner: new Session() }, 'this.data.inner is an instance of Session'],
  [{ ring }, 'this.data.ring.next is a circular reference'],
])('a value that cannot travel is named by its path (%#)', (data, message) => {
  runWithState(() => {
    getState(Session).data = data;
    expect(carried).toThrow(`"session" cannot be sent to the browser: ${message}`);
  });
});

test('once sent, state is read-only, and so is a class first used afterwards', async () => {
  class Late extends State {
    static key = 'late';
    items = [1];
  }
  await runWithState(async () => {
    const session = getState(Session);
    carried();
    await sleep(0);
    expect(() => Object.assign(session.data, { a: 1 })).toThrow(/"session" was changed after/);
    expect(() => getState(Late).items.push(2)).toThrow(/"late" was changed after/);
    expect([session.data, getState(Late).items]).toEqual([{}, [1]]);
  });
});
