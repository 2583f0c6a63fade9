import { expect, test } from '@playwright/test';
import { read, sourcesOf } from '../repo/files.ts';

const membersIn = (files) =>
  files.flatMap(
    (file) =>
      read(file).match(/(?<=^ {2}(readonly |declare |get |async )*)\w+(?=\??[:(<])/gm) ?? [],
  );

test('no name that is shortened for browsers is one that others read', () => {
  const internal = read('packages/router/internal-names.txt').replace(/#.*/g, '').match(/\w+/g);
  const isSeenOutside = /(types\/\w+|\/router|\/errors|payload)\.ts$/;
  const publicNames = membersIn(
    sourcesOf('router').filter((file) => isSeenOutside.test(file) && !file.includes('guest')),
  );
  expect(publicNames).toEqual(expect.arrayContaining(['isolateStyles', 'pushLayer', 'carried']));
  expect(internal.filter((name) => publicNames.includes(name))).toEqual([]);
  expect(read('packages/router/dist/short/navigation/navigation.js')).not.toContain('crew');
});
