import { init } from 'es-module-lexer';
import { beforeAll, expect, test } from 'vitest';
import { suspectsIn } from '../src/bindings/suspects.ts';

beforeAll(() => init());

const ENUM = `export var Mode;
(function (Mode) {
    Mode["on"] = "on";
})(Mode || (Mode = {}));
`;

test("TypeScript's enums need no parse, unless something else assigns to one", () => {
  expect(suspectsIn(ENUM)).toEqual([]);
  expect(suspectsIn(`${ENUM}export function reset() { Mode = {}; }`)).toEqual(['Mode']);
  expect(suspectsIn('export let all;\nexport const get = () => all || (all = {});')).toContain(
    'all',
  );
});
