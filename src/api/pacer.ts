import { optionError } from '../errors.js';
import { requireFunction } from '../objectives/shared/checks.js';
import type { Run } from '../stream/run.js';
import type { AsyncResultOptions } from '../types.js';
import type { Work } from '../work.js';
import type { Control } from './result.js';

/** The event loop gets a turn this often. */
const SLICE_MS = 8;
const REPORT_MS = 50;

/** A turn of the event loop. `setTimeout` comes last because browsers delay it. */
function nextTurn(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => unknown };
  return new Promise((resolve) => {
    if (setImmediate) {
      setImmediate(resolve);
    } else if (typeof MessageChannel === 'function') {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = (): void => resolve(port1.close());
      port2.postMessage(0);
    } else {
      setTimeout(resolve);
    }
  });
}

export function checkWatchers<Options extends { signal?: AbortSignal; onProgress?: unknown }>(
  options: Options,
): Options {
  const { signal, onProgress } = options;
  if (onProgress !== undefined) requireFunction('onProgress', onProgress);
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function')
    throw optionError('signal', 'an AbortSignal', signal);
  return options;
}

/** A solve that an abort does not fail, but brings to a quick end. */
export function solveInSlices<Outcome>(
  options: AsyncResultOptions,
  solve: (control: Control) => Work<Outcome>,
): Promise<Outcome> {
  const { signal, onProgress, partial } = checkWatchers(options);
  const control: Control = {
    partial,
    get isStopped(): boolean {
      return signal?.aborted === true;
    },
  };
  return new Pacer(undefined, () => onProgress?.({ value: control.solver?.value ?? 0 })).drive(solve(control));
}

/** Runs work in slices. Between them the event loop turns, progress is reported and the signal is heeded. */
export class Pacer {
  private sliceStart = performance.now();
  private reportedAt = performance.now();

  constructor(
    private readonly signal: AbortSignal | undefined,
    private readonly report: () => void,
  ) {}

  get isDue(): boolean {
    return performance.now() - this.sliceStart >= SLICE_MS;
  }

  async pause(): Promise<void> {
    if (performance.now() - this.reportedAt >= REPORT_MS) {
      this.report();
      this.reportedAt = performance.now();
    }
    await nextTurn();
    this.signal?.throwIfAborted();
    this.sliceStart = performance.now();
  }

  /** Batches grow while they are quick, so that a cheap objective is not slowed and a costly one still pauses. */
  async drive<T, Outcome>(work: Work<Outcome>, run?: Run<T>): Promise<Outcome> {
    try {
      for (;;) {
        const started = performance.now();
        const step = work.next();
        if (step.done) return step.value;
        const now = performance.now();
        if (run && run.intake.batch.rows >= run.pace && now - started < SLICE_MS / 8) run.pace *= 2;
        else if (run && now - started > SLICE_MS / 2) run.pace = Math.ceil(run.pace / 2);
        if (now - this.sliceStart >= SLICE_MS) await this.pause();
        else this.signal?.throwIfAborted();
      }
    } finally {
      // Work that is cut short still closes its iterator and releases its allocations.
      work.return(undefined as Outcome);
    }
  }
}
