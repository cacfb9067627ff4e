// Reads any kind of source into a run, with turns for the event loop.
import { optionError } from '../errors.js';
import { isMatrix } from '../matrix.js';
import { type List, lengthOf } from '../stream/intake.js';
import { isList, sliceOf } from '../window/lists.js';
import type { Work } from '../work.js';
import type { Paced, Pacer } from './pacer.js';

/** What the items are read into. */
export interface Sink<T> extends Paced {
  offer(item: T): Work | undefined;
  take(items: Iterable<T>): Work;
}

/** Makes the reading stop at each index `at`, for `reach`, which must then move it on. */
export interface Milestone {
  readonly at: number;
  reach(): Promise<void> | undefined;
}

interface Reader<T> {
  next(): Promise<IteratorResult<T, unknown>> | IteratorResult<T, unknown>;
  /** Tells the source that nothing more will be read. It does not wait, as a stalled source would never answer. */
  cancel(reason: unknown): void;
  /** Call it when the source has ended. */
  close(): void;
  isSync?: boolean;
}

/**
 * It asks for the next item only when it has dealt with the last. An item costs no promise but the source's own.
 * An abort ends a wait for an item too.
 */
export function read<T>(
  source: unknown,
  sink: Sink<T>,
  pacer: Pacer,
  signal?: AbortSignal,
  milestone?: Milestone,
): Promise<void> {
  async function readList(list: List<T>): Promise<void> {
    const length = lengthOf(list);
    let from = 0;
    do {
      const to = Math.min(length, from + (milestone?.at ?? Number.POSITIVE_INFINITY) - sink.items);
      await pacer.drive(sink.take(to - from < length ? sliceOf(list, from, to) : (list as Iterable<T>)), sink);
      if (sink.items === milestone?.at) await milestone.reach();
      from = to;
    } while (from < length);
  }

  if (!Number.isFinite(sink.pace)) sink.pace = 1;
  if (isList<T>(source)) return readList(source);
  const reader = readerOf<T>(source);
  let isWaiting = false;

  async function finishItem(work: Promise<void> | undefined): Promise<void> {
    await work;
    if (sink.items === milestone?.at) await milestone.reach();
    if (pacer.countItem()) await pacer.pause();
  }

  /** Returns what must be waited for, which is seldom anything. */
  function takeItem(item: T): Promise<void> | undefined {
    if (!reader.isSync && isMatrix(item)) return finishItem(readList(item));
    const due = sink.offer(item);
    if (due || sink.items === milestone?.at) return finishItem(due && pacer.drive(due, sink));
    return pacer.countItem() ? pacer.pause() : undefined;
  }

  /** It is kept small, since all its variables are saved and restored around each wait. */
  async function readItems(): Promise<void> {
    for (;;) {
      isWaiting = !reader.isSync;
      const next = isWaiting ? await reader.next() : (reader.next() as IteratorResult<T>);
      isWaiting = false;
      if (isAborted) signal?.throwIfAborted();
      if (next.done) return;
      const rest = takeItem(next.value);
      if (rest) await rest;
      if (isAborted) signal?.throwIfAborted();
    }
  }

  let isAborted = false;
  let abort: () => void;
  return new Promise<void>((resolve, reject) => {
    abort = (): void => {
      isAborted = true;
      if (isWaiting) reject(signal?.reason);
    };
    signal?.throwIfAborted();
    signal?.addEventListener('abort', abort);
    readItems().then(resolve, reject);
  })
    .then(reader.close, (error) => {
      reader.cancel(error);
      throw error;
    })
    .finally(() => signal?.removeEventListener('abort', abort));
}

function readerOf<T>(source: unknown): Reader<T> {
  const ignore = (): void => {};
  if (Symbol.iterator in Object(source)) {
    const iterator = (source as Iterable<T>)[Symbol.iterator]();
    return { next: () => iterator.next(), cancel: () => iterator.return?.(), close: ignore, isSync: true };
  }
  // Some browsers' streams are not async iterable.
  if (typeof Object(source).getReader === 'function') {
    const reader = (source as ReadableStream<T>).getReader();
    return {
      next: () => reader.read() as Promise<IteratorResult<T>>,
      cancel(reason: unknown): void {
        reader.cancel(reason).catch(ignore);
        reader.releaseLock();
      },
      close: () => reader.releaseLock(),
    };
  }
  if (!(Symbol.asyncIterator in Object(source))) {
    throw optionError('source', 'an async iterable, a ReadableStream or an iterable', source);
  }
  const iterator = (source as AsyncIterable<T>)[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    cancel: () => Promise.resolve(iterator.return?.()).catch(ignore),
    close: ignore,
  };
}
