import { optionError } from '../errors.js';

export interface Reader<T> {
  next(): Promise<IteratorResult<T, unknown>>;
  /** Tells the source that nothing more will be read. It does not wait, as a stalled source would never answer. */
  cancel(reason: unknown): void;
  /** Call it when the source has ended. */
  close(): void;
}

/** Reads a stream or an async iterable one item at a time. A wait for an item ends when the signal aborts. */
export function readerOf<T>(source: unknown, signal: AbortSignal | undefined): Reader<T> {
  const reader = unguardedReader<T>(source);
  if (!signal) return reader;
  let reject: ((reason: unknown) => void) | undefined;
  const abort = (): void => reject?.(signal.reason);
  signal.addEventListener('abort', abort);
  return {
    // Not Promise.race: a promise that outlives the stream would collect one reaction for each item.
    next: () =>
      new Promise((resolve, rejectThis) => {
        signal.throwIfAborted();
        reject = rejectThis;
        reader.next().then(resolve, rejectThis);
      }),
    cancel(reason: unknown): void {
      signal.removeEventListener('abort', abort);
      reader.cancel(reason);
    },
    close(): void {
      signal.removeEventListener('abort', abort);
      reader.close();
    },
  };
}

function unguardedReader<T>(source: unknown): Reader<T> {
  const ignore = (): void => {};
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
    next: () => Promise.resolve(iterator.next()),
    cancel: () => Promise.resolve(iterator.return?.()).catch(ignore),
    close: ignore,
  };
}
