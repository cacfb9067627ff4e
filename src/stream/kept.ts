import type { Held } from '../solve/pool.js';
import { copyOf, matches } from './copies.js';

/** The caller's side of an item that a run holds. */
export interface Kept<T = unknown> extends Held<T> {
  /** What the item held on arrival, while the caller could still change it. */
  copy: T | undefined;
}

export function keptOf<T>({ index, terms, item, handle, numbers }: Held<T>, mayChange: boolean): Kept<T> {
  const copy = mayChange ? copyOf(item) : item;
  return { index, terms, handle, numbers, item, copy: copy === item ? undefined : copy };
}

/** Reuse shows in the first few arrivals. After these, only a suspect arrival or a power of two is checked. */
const CLOSELY_WATCHED = 256;

/** Gives back the caller's own objects, unless the caller has since written over them. */
export class KeptItems<T> {
  readonly byIndex = new Map<number, Kept<T>>();
  /** No kept item has a higher index. */
  lastIndex = -1;
  private latest: Kept<T> | undefined;
  private arrivals = 0;
  private callerReuses = false;

  add(kept: Kept<T>): void {
    const { index } = kept;
    // Callbacks may hold on to what they are given, so a known reuser's objects are replaced at once.
    if (this.callerReuses && kept.copy !== undefined) useCopy(kept);
    this.byIndex.set(index, kept);
    this.lastIndex = Math.max(this.lastIndex, index);
    if (kept.copy !== undefined) this.latest = kept;
  }

  get(index: number): Kept<T> {
    return this.byIndex.get(index) as Kept<T>;
  }

  inOrder(): Kept<T>[] {
    return [...this.byIndex.values()].sort((first, second) => first.index - second.index);
  }

  /** A cheap check, to make before callbacks see the next item. Returns whether any item was replaced. */
  watch(arriving: unknown): boolean {
    const { latest } = this;
    if (!latest || this.callerReuses) return false;
    const arrivals = ++this.arrivals;
    if (arrivals > CLOSELY_WATCHED && arrivals & (arrivals - 1) && !sharesMemory(arriving, latest.item)) return false;
    // In a ring of buffers, the oldest is written over first.
    const [oldest] = this.byIndex.values();
    return (hasChanged(latest) || hasChanged(oldest ?? latest)) && this.replaceChanged(true);
  }

  /** Returns whether any item was replaced. */
  replaceChanged(andTheRest = false): boolean {
    let replaced = false;
    for (const kept of this.byIndex.values()) {
      if (kept.copy === undefined || !(andTheRest || hasChanged(kept))) continue;
      useCopy(kept);
      replaced = true;
    }
    this.callerReuses ||= andTheRest;
    return replaced;
  }
}

function sharesMemory(first: unknown, second: unknown): boolean {
  return (
    first === second || (ArrayBuffer.isView(first) && ArrayBuffer.isView(second) && first.buffer === second.buffer)
  );
}

function hasChanged({ item, copy }: Kept): boolean {
  return copy !== undefined && !matches(item, copy);
}

function useCopy<T>(kept: Kept<T>): void {
  kept.item = kept.copy as T;
  kept.copy = undefined;
}
