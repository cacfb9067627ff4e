import { AllotError, type AsyncResultOptions, mergeAsync, nextPass, type Result } from '../../index.js';
import type { Item } from '../../io/index.js';
import { InputError } from '../terminal/failure.js';
import { type Job, optionsOf } from './job.js';

/** A finished pass over one shard of the input. */
export interface Part {
  name: string;
  /** The library's snapshot. */
  readonly snapshot: string;
  items: number;
  skipped: number;
  /** Lines of its file above the shard. */
  linesAbove?: number;
}

/** One result, with rows numbered as if the shards had been one input. */
export async function mergeParts(job: Job, parts: Part[], options: AsyncResultOptions = {}): Promise<Result<Item>> {
  const merged = mergeAsync(snapshotsOf(parts), { ...optionsOf(job), pass: job.pass, ...options });
  return renumbered(await merged.catch((error) => Promise.reject(named(error, parts))), parts);
}

/** What to read the input again with, or null if that cannot help. */
export function nextPassOf(job: Job, parts: Part[], signal?: AbortSignal): Promise<string | null> {
  return nextPass(snapshotsOf(parts), { ...optionsOf(job), pass: job.pass, signal });
}

/** A part may keep its snapshot on disk. */
function snapshotsOf(parts: Part[]): (() => string)[] {
  return parts.map((part) => () => part.snapshot);
}

/** A refusal over an option stays as it is, for those who know the shards' flags. */
function named(error: unknown, parts: Part[]): unknown {
  if (!(error instanceof AllotError) || error.shard === undefined || error.option !== undefined) return error;
  return new InputError(error.message.replace(/snapshot (\d+)/g, (_, place) => parts[place].name));
}

function renumbered(result: Result<Item>, parts: Part[]): Result<Item> {
  const allocation = result.allocation.map((entry) => ({ ...entry, item: renumber(entry.item, entry.index, parts) }));
  return { ...result, allocation, frontier: result.frontier?.map((step) => renumbered(step, parts)) };
}

function renumber(item: Item, index: number, parts: Part[]): Item {
  let itemsBefore = 0;
  let rowsBefore = 0;
  for (const { items, skipped, linesAbove = 0 } of parts) {
    if (index < itemsBefore + items) return { ...item, number: rowsBefore + item.number, line: linesAbove + item.line };
    itemsBefore += items;
    rowsBefore += items + skipped;
  }
  throw new RangeError(`item ${index} is in no shard`);
}
