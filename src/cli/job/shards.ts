import { AllotError, merge, type Result } from '../../index.js';
import type { Item } from '../../io/index.js';
import { InputError } from '../terminal/failure.js';
import type { ResultOptions } from './feeder.js';
import { type Job, optionsOf } from './job.js';

/** A finished pass over one shard of the input. */
export interface Part {
  name: string;
  /** The library's snapshot. It is asked for once, when its turn comes. */
  readonly snapshot: string;
  items: number;
  skipped: number;
  /** Lines of its file above the shard. */
  linesAbove?: number;
}

/** One result, with rows numbered as if the shards had been one input. */
export async function mergeParts(job: Job, parts: Part[], _options: ResultOptions = {}): Promise<Result<Item>> {
  return mergeShards(job, parts);
}

export function nextPassOf(_job: Job, _parts: Part[]): string | null {
  return null;
}

export function mergeShards(job: Job, parts: Part[]): Result<Item> {
  const result = mergeByName(job, parts);
  const allocation = result.allocation.map((entry) => ({ ...entry, item: renumber(entry.item, entry.index, parts) }));
  return { ...result, allocation };
}

function mergeByName(job: Job, shards: Part[]): Result<Item> {
  const snapshots = shards.map((shard) => shard.snapshot);
  try {
    return merge(snapshots, optionsOf(job));
  } catch (error) {
    if (!(error instanceof AllotError) || error.code !== 'snapshot' || error.option) throw error;
    throw new InputError(error.message.replace(/snapshot (\d+)/g, (_, place) => shards[place].name));
  }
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
