import path from 'node:path';

/**
 * Runs before Vue's loader in dev. That hashes a file's path from `rootContext` into the id by
 * which styles are scoped and hot updates are matched, so two teams' `src/App.vue` would collide.
 */
export default function moduleScope(this: { rootContext: string }, source: string): string {
  this.rootContext = path.parse(this.rootContext).root;
  return source;
}
