import { optionError } from '../errors.js';
import { isWithin, requireFunction } from '../objectives/shared/checks.js';
import type { AsyncItems, Result, WatchOptions } from '../types.js';
import { LiveRun } from './live-run.js';
import { open } from './maximize.js';
import { checkWatchers, nextTurn, Pacer, solveInSlices } from './pacer.js';
import { type Milestone, read } from './source.js';

/** Timers cannot wait for longer. */
const MOST_MS = 2 ** 31 - 1;

/**
 * Reads a stream, and gives a result now and then. The last comes when the source ends or `signal` aborts.
 * The stream is read on while you deal with a result, so a slow consumer gets fewer results, and never a queue.
 *
 * @example
 * async function* rows() { yield [4, 0]; yield [3, 0]; yield [0, 1]; }
 * const options = { objective: features(), budget: 2, window: { items: 2 }, every: { items: 1 } };
 * for await (const { value } of watch(rows(), options)) console.log(value); // 2, 2.65, 2.73
 */
export function watch<T>(
  source: AsyncItems<T> | (() => AsyncItems<T>),
  options: WatchOptions<T>,
): AsyncGenerator<Result<T>, void, void> {
  if (typeof options !== 'object' || options === null)
    throw optionError('options', 'an object with objective and budget', options);
  const { every = { ms: 1000 }, now, signal, ...rest } = checkWatchers(options);
  const { items, ms } = Object(every);
  if ((items === undefined) === (ms === undefined)) throw optionError('every', 'either { items } or { ms }', every);
  if (items !== undefined && !(Number.isSafeInteger(items) && items > 0))
    throw optionError('every.items', 'a whole number from 1', items);
  if (ms !== undefined && !isWithin(ms, Number.MIN_VALUE, MOST_MS))
    throw optionError('every.ms', `a number above 0 and up to ${MOST_MS}`, ms);
  const live = new LiveRun(rest);
  if (now !== undefined) {
    requireFunction('now', now);
    if (!live.settings.window?.of) throw optionError('now', 'left out without a window by time', now);
  }
  return resultsOf(source, live, new Schedule(live, items, ms), options);
}

/** Says when a result is due. */
class Schedule implements Milestone {
  at: number;
  /** The consumer is waiting while this is set. */
  private wake: (() => void) | undefined;
  private release: (() => void) | undefined;
  private isDue = false;
  private isOver = false;
  private dueAt: number | undefined;

  constructor(
    run: { items: number },
    private readonly items = Number.POSITIVE_INFINITY,
    readonly ms: number | undefined,
  ) {
    this.at = (Math.floor(run.items / items) + 1) * items;
  }

  /** A consumer that is waiting gets the result for exactly these items, and a turn in which to ask for the next. */
  reach(): Promise<void> | undefined {
    this.at += this.items;
    this.isDue = true;
    if (!this.wake) return undefined;
    this.wake();
    return new Promise<void>((resolve) => {
      this.release = resolve;
    }).then(nextTurn);
  }

  /** Lets the reading go on. */
  solved(): void {
    this.release?.();
  }

  end(): void {
    this.isOver = true;
    this.wake?.();
  }

  /** Whether a result is due before the end. */
  async next(): Promise<boolean> {
    const { ms } = this;
    let timer: ReturnType<typeof setTimeout> | undefined;
    if (!this.isDue && !this.isOver) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        if (ms === undefined) return;
        const now = performance.now();
        this.dueAt = Math.max((this.dueAt ?? now) + ms, now);
        timer = setTimeout(resolve, this.dueAt - now);
      });
    }
    clearTimeout(timer);
    this.wake = undefined;
    this.isDue = false;
    return !this.isOver;
  }
}

async function* resultsOf<T>(
  source: AsyncItems<T> | (() => AsyncItems<T>),
  live: LiveRun<T>,
  schedule: Schedule,
  { signal, now }: WatchOptions<T>,
): AsyncGenerator<Result<T>, void, void> {
  const stop = new AbortController();
  const abort = (): void => stop.abort(signal?.reason);
  const solve = (partial: boolean): Promise<Result<T>> =>
    solveInSlices({ partial }, (control) => live.result({ now: now?.() }, control));
  signal?.addEventListener('abort', abort);
  if (signal?.aborted) abort();

  let isDue = schedule.next();
  /** Whether the source has given all its items. */
  const reading = (async () => read(open(source), live, new Pacer(stop.signal), stop.signal, schedule))().then(
    () => true,
    (error) => (stop.signal.aborted && error === stop.signal.reason ? false : Promise.reject(error)),
  );
  const ended = reading.catch(() => {}).then(() => schedule.end());
  try {
    let last: Result<T> | undefined;
    for (; await isDue; isDue = schedule.next()) {
      last = await solve(true);
      schedule.solved();
      yield last;
    }
    const isWhole = await reading;
    const endsAtMilestone = isWhole && schedule.ms === undefined && last?.stats.items === live.items;
    if (!endsAtMilestone || now || last?.notes.some(({ code }) => code === 'partial')) yield await solve(!isWhole);
  } finally {
    signal?.removeEventListener('abort', abort);
    stop.abort();
    schedule.solved();
    await ended;
    live.run.dispose();
  }
}
