import type { LoaderContext } from '@rspack/core';

export interface CatalogueOptions {
  files(): string[];
}

/** `require` keeps each file a module of its own, with all its names. This code never runs. */
export default function catalogue(this: LoaderContext<CatalogueOptions>): string {
  const requires = this.getOptions()
    .files()
    .map((file) => `require(${JSON.stringify(file)})`);
  return `module.exports = () => [${requires.join(',\n')}];`;
}
