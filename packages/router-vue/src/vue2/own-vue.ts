export interface Constructor<Instance> {
  new (options: object): Instance;
  prototype: object;
  options: object;
  extend(options: object): Constructor<Instance>;
}

/** What the adapter adds to Vue, by name. */
export interface Globals {
  readonly properties: PropertyDescriptorMap;
  readonly components: object;
}

/** A Vue whose components get our globals, even if another router has taken those names on `Vue`. */
export function ownVue<Instance>(
  Vue: Constructor<Instance>,
  { properties, components }: Globals,
): Constructor<Instance> {
  const Own = Vue.extend({ components });
  Object.defineProperties(Own.prototype, properties);
  // Vue makes the constructors of child components from this one.
  Object.assign(Own.options, { _base: Own });
  return Own;
}
