import type { Feature } from '../target.ts';

/** As with native modules, one that threw while loading throws the same at every later import. */
export const loadErrors: Feature = (config) => {
  config.output.strictModuleErrorHandling = true;
};
