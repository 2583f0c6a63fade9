// What passes between the process that chooses a site and those that try it or serve it. All is JSON.
import type { Diagnostic } from '@esmx/import';
import type { Artifact } from './artifact.ts';

/** Something that a site must get through. Its `name` is `module/export`, a path, or the entry's. */
export interface Step {
  kind: 'export' | 'entry' | 'page';
  module: string;
  name: string;
}

/**
 * From least to worst: it is not there; a part of the page failed; it failed; it ended or stopped
 * its process.
 */
export const SEVERITIES = ['missing', 'partial', 'failed', 'fatal'] as const;

export interface Failure extends Step {
  severity: (typeof SEVERITIES)[number];
  problem: string;
  /** It ran out of time, which a busy machine may be the cause of. */
  isLate?: boolean;
}

/** All that a process needs to make a site. */
export interface Lineup {
  artifacts: Artifact[];
  /** By module, the release that it comes from, for those that come from a store. */
  releases: Record<string, string>;
  /** The exports that are known not to load. The fatal ones are never run. */
  flaws: Failure[];
  /** Set for the site of a stage. */
  stage?: string;
}

export interface Change {
  lineup: Lineup;
  /** The modules whose exports are loaded ahead. */
  modules: string[];
  /** Whether an export that fails is let through, as there is nothing better. */
  isLenient?: boolean;
  /** For `esmx:swap`. `began` is in milliseconds since 1970. */
  swap?: { began: number; changed: string[] };
}

export interface Outcome {
  /** The failures that were let through. */
  flaws: Failure[];
  /** The one that was not, so the site stays as it was. */
  refusal?: Failure;
}

/** Where the site is served: this process, or workers. */
export interface SiteHolder {
  /** Loads a site, and swaps to it unless that fails. Gives nothing if no process serves yet. */
  adopt(change: Change): Promise<Outcome | undefined>;
}

/** How the live site stands to the stores. */
export interface Standing {
  /** The modules that are looked for in a store. */
  followed: string[];
  /** Whether more may join them by a mount. */
  takesMounts?: boolean;
  problems: Diagnostic[];
  /** By refused release that will be tried again, how often it has been. */
  tries: Record<string, number>;
}

/** A worker that ended, or was ended, against its will. */
export interface Loss {
  /** One line for the log. */
  account: string;
  /** A `worn` one still ran code that has been replaced. */
  phase: 'starting' | 'serving' | 'worn';
  /** The URLs of the files on its last stack, innermost first. */
  files: string[];
  isInRequest: boolean;
  /** It got a SIGKILL from elsewhere: an operator's, or the kernel's for want of memory. */
  isKilled: boolean;
  /** What it could not load, if that was its end. */
  failure?: Failure;
}
