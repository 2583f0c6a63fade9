import type { Diagnostic } from '@esmx/import';
import type { Change, Failure, Outcome, Standing } from '../../site/lineup.ts';
import type { FileAddress, PublicFile } from '../../site/public-files.ts';
import type { StagedLineup, StageNotice } from '../../site/stages.ts';

/** Where a server wants to listen, as `node:net` puts it to `node:cluster`. */
export interface Address {
  /** A host, or with a `port` of -1, a path. */
  address: string | null;
  port: number;
  fd?: number;
  flags?: number;
  backlog?: number;
  readableAll?: boolean;
  writableAll?: boolean;
}

/** The port's address, or the number of the error that kept it from opening. */
export type Opened = { name: object | string | null } | { errno: number };

/** What a worker may ask of the primary. */
export interface PrimaryVerbs {
  /** Answers once the worker has been given the live site. */
  join(): Promise<void>;
  /** Its event loop still turns. */
  beat(isDebugged: boolean): void;
  /** Its server is up. */
  ready(): void;
  /** It is about to stop, be it told to or not. */
  leave(): void;
  reload(): Promise<Diagnostic[]>;
  findFile(address: FileAddress): Promise<PublicFile | undefined>;
  openPort(key: string, address: Address): Promise<Opened>;
  closePort(key: string): void;
}

/** What the primary may ask of a worker. */
export interface WorkerVerbs {
  load(change: Change): Promise<Outcome>;
  show(): Promise<void>;
  loadStage(staged: StagedLineup): Promise<{ failure?: Failure }>;
  showStages(notices: StageNotice[]): Promise<void>;
  stand(standing: Standing): void;
  /** Answers when it can take a connection. */
  knock(): Promise<true>;
  /** Says whether it has taken the connection whose handle comes with the call. */
  take(key: string, handle?: never): boolean;
  /** With `isReplaced`, the hub as a whole goes on. */
  stop(isReplaced: boolean): void;
}
