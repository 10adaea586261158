import type { Command } from '../harness/processes.js';
import type { PeerName } from '../harness/work.js';
import type { Blas } from './blas.js';

/** One build of a peer, as the reports name it. */
export interface Build {
  readonly name: PeerName;
  readonly version: string;
  /** Absent where it has none, or one that does not name itself. */
  readonly blas?: Blas | undefined;
}

export interface Peer extends Build {
  readonly runner: Command;
  /** What a job's arguments follow. */
  readonly flags?: readonly string[];
  /** The layouts of the input to try, where there is a choice. */
  readonly layouts?: readonly string[];
}

/** It leaves out the runners, whose paths and environment do not belong in a file that people share. */
export interface PeerList {
  readonly builds: readonly Build[];
  readonly missing: readonly { readonly name: string; readonly install: string }[];
  readonly heldToAvx2: boolean;
}

export const isOnMkl = ({ blas }: Build): boolean => blas?.library === 'MKL';

/** NumPy and SciPy may be there twice, so their titles name the BLAS. */
export function titleOf({ name, blas }: Build): string {
  return name === 'NumPy' || name === 'SciPy' ? `${name} on ${blas?.library ?? 'another BLAS'}` : name;
}
