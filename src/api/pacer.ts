import { optionError } from '../errors.js';
import { requireFunction } from '../objectives/shared/checks.js';
import type { AsyncResultOptions } from '../types.js';
import type { Work } from '../work.js';
import type { Control } from './result.js';

/** The event loop gets a turn this often. */
const SLICE_MS = 5;
const REPORT_MS = 50;
/** Reading the clock takes a quarter as long as a quick item, so it is read once in up to so many. */
const MOST_STRIDE = 32;

/** What takes lists in batches of at most `pace` items. */
export interface Paced {
  readonly items: number;
  pace: number;
}

/** A turn of the event loop. `setTimeout` comes last because browsers delay it. */
export function nextTurn(): Promise<void> {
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
  const report = (): void => onProgress?.({ value: control.solver?.value ?? 0 });
  return new Pacer(undefined, report, () => control.onResume?.()).drive(solve(control));
}

/** Runs work in slices. Between them the event loop turns, progress is reported and the signal is heeded. */
export class Pacer {
  private sliceStart = performance.now();
  private reportedAt = this.sliceStart;
  private lookedAt = this.sliceStart;
  private stride = 1;
  private untilLook = 1;

  constructor(
    private readonly signal: AbortSignal | undefined,
    private readonly report?: () => void,
    private readonly onResume?: () => void,
  ) {}

  /** Call it after each item. It says whether a pause is due. */
  countItem(): boolean {
    if (--this.untilLook > 0) return false;
    const now = performance.now();
    this.stride = now - this.lookedAt < SLICE_MS / 16 ? Math.min(2 * this.stride, MOST_STRIDE) : 1;
    this.untilLook = this.stride;
    this.lookedAt = now;
    return now - this.sliceStart >= SLICE_MS;
  }

  async pause(): Promise<void> {
    if (performance.now() - this.reportedAt >= REPORT_MS) {
      this.report?.();
      this.reportedAt = performance.now();
    }
    await nextTurn();
    this.signal?.throwIfAborted();
    this.sliceStart = performance.now();
    this.onResume?.();
  }

  /** Batches grow while they are quick, so that a cheap objective is not slowed and a costly one still pauses. */
  async drive<Outcome>(work: Work<Outcome>, run?: Paced): Promise<Outcome> {
    try {
      for (;;) {
        const started = performance.now();
        const before = run?.items ?? 0;
        const step = work.next();
        if (step.done) return step.value;
        const now = performance.now();
        if (run && run.items - before >= run.pace && now - started < SLICE_MS / 8) run.pace *= 2;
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
