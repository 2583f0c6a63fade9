declare module 'esmx:mounts' {
  /** A remote's claim to a prefix. It can stand among a hub's routes as it is. */
  export interface Mount {
    readonly module: string;
    readonly path: string;
    readonly label: string;
    readonly lazy: () => Promise<{ default: import('@esmx/router').LazyRouteConfig }>;
  }

  const mounts: readonly Mount[];
  export default mounts;
}
