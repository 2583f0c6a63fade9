declare module 'esmx:mounts' {
  /** A remote's claim to a prefix. It can stand among a hub's routes as it is. */
  export interface Mount {
    readonly module: string;
    readonly path: string;
    readonly label: string;
    /** Its routes. The router's types are not named, since every module reads this file. */
    readonly lazy: () => Promise<{ default: object }>;
  }

  const mounts: readonly Mount[];
  export default mounts;
}
