import { constants } from 'node:os';

/** Schedulers stop a job with SIGTERM, which deserves the same care as Ctrl-C. */
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** Half of the two seconds within which the command stops. The rest is for saving and writing. */
const GRACE_MS = 1000;
/** `timeout` and `npx` pass on a signal that the process also gets itself. No person presses twice this fast. */
const ECHO_MS = 150;

/** Turns the first Ctrl-C into an abort signal. The second ends the process as usual. */
export class Interrupt {
  /** The exit status by the shell's convention, once a signal has come. */
  status: number | undefined;
  private readonly controller = new AbortController();
  private readonly lateController = new AbortController();

  private readonly onSignal = (name: (typeof SIGNALS)[number]): void => {
    if (this.status !== undefined) return;
    this.status = 128 + constants.signals[name];
    setTimeout(() => this.stopListening(), ECHO_MS).unref();
    setTimeout(() => this.lateController.abort(), GRACE_MS).unref();
    this.controller.abort();
  };

  constructor() {
    for (const name of SIGNALS) process.on(name, this.onSignal);
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Aborts a moment after `signal`, to end the work on a partial result. */
  get deadline(): AbortSignal {
    return this.lateController.signal;
  }

  /** From here on, a signal ends the process as usual, unless it is the echo of one that has come. */
  release(): void {
    if (this.status === undefined) this.stopListening();
  }

  private stopListening(): void {
    for (const name of SIGNALS) process.off(name, this.onSignal);
  }
}
