import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compact } from '../src/site/compact-map.ts';

test('only the users of the rarer major keep a scope', () => {
  const [two, three] = [{ vue: '/two/vue.js' }, { vue: '/three/vue.js' }];
  const scopes = { '/old/': two, '/a/': three, '/b/': three };
  expect(compact({ imports: {}, scopes })).toEqual({ imports: three, scopes: { '/old/': two } });
});

test('whatever a module could import stays the same file', () => {
  const specifiers = ['vue', 'pinia', 'react'];
  const folders = ['/a/', '/b/', '/c/', '/@team/d/'];
  const entries = fc.dictionary(fc.constantFrom(...specifiers), fc.constantFrom('/1', '/2', '/3'));
  const scopes = fc.dictionary(fc.constantFrom(...folders), entries);
  const meanings = ({ imports, scopes }, folder) => ({ ...imports, ...scopes[folder] });
  fc.assert(
    fc.property(fc.record({ imports: entries, scopes }), (map) => {
      for (const folder of folders)
        expect(meanings(compact(map), folder)).toMatchObject(meanings(map, folder));
    }),
    { seed: 16 },
  );
});
