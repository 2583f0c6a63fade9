// `esmx:mounts` in a browser, which builders bundle. The list comes with the page, and so is always
// that of its import map. Not in src: the compiler would hide the hints on `import()` from bundlers.
const list = document.querySelector('script[data-esmx-mounts]')?.textContent ?? '[]';

async function load(specifier) {
  const all = await import(/* webpackIgnore: true */ /* @vite-ignore */ specifier);
  await self.__esmxStyles;
  return all;
}

export default JSON.parse(list).map(({ specifier, ...mount }) => ({
  ...mount,
  lazy: () => load(specifier),
}));
