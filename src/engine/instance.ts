import type * as exports from '../../assembly/exports/index.ts';
import type { Host as CoreHost } from '../../assembly/model/host.ts';
import type { Kernel } from '../../assembly/model/kernel.ts';
import type { CoreRun } from '../../assembly/stream/run.ts';
import type { Callbacks, Host, Lists } from './host.js';

/** The core's functions. In WASM their objects are pointers, null is 0, and a boolean is 0 or 1. */
export type Core = Omit<typeof exports, 'Inbox' | 'Status'>;

/** An objective's kernel, as each build of the core makes it. */
export interface KernelRecipe {
  /** Its number in assembly/objectives/registry.ts, and the parameters that are read there. */
  readonly kind: number;
  readonly parameters: ArrayLike<number>;
  createKernel(host: CoreHost): Kernel;
  /** For gains that come from JavaScript. */
  createCallbacks?(): Callbacks;
}

export interface Setup {
  /** The numbers of assembly/stream/plan.ts. */
  plan: number[];
  kernel: KernelRecipe;
  /** Numbers in each item, or 0 if that varies. */
  width: number;
  /** The smallest entry allowed in rows of one width. */
  minimum: number;
}

/** One build of the core, which any number of runs share. */
export interface Instance extends Lists {
  readonly name: 'wasm' | 'ts';
  readonly core: Core;
  /** Answers for the run that is executing. */
  host: Host | undefined;
  /** The run is let go by `close`, or else after its owner has been collected. */
  open(owner: object, setup: Setup, host: Host): CoreRun;
  close(owner: object, run: CoreRun): void;
  /** Frees garbage, which is any list or duals that only JavaScript holds. */
  tidy(): void;
  /** The error to throw for one that came out of the core. */
  explain(error: unknown): unknown;
}
