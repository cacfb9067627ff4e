import { AllotError, type AsyncResultOptions, mergeAsync, nextPass, type Result, type Snapshots } from '../../index.js';
import type { Item } from '../../io/index.js';
import { InputError } from '../terminal/failure.js';
import { type Job, optionsOf } from './job.js';

/** A finished pass over one shard of the input. */
export interface Part {
  name: string;
  /** Fetches the library's snapshot, which may lie on disk. */
  snapshot: () => string;
  items: number;
  skipped: number;
  /** Lines of its file above the shard. */
  linesAbove?: number;
}

export interface Merged {
  result: Result<Item>;
  /** Whether the result is for all of the parts. */
  hasAll: boolean;
}

/** After a signal, a merge may go on opening snapshots for this long. */
const OPENING_MS = 400;
/** About as much of them as can be opened again in that time. */
const FEW_CHARACTERS = 2 ** 22;

/**
 * One result, with rows numbered as if the shards had been one input. The library heeds a signal only once it has
 * opened every snapshot, which for hundreds takes too long, so then the result is for the first few.
 */
export async function mergeParts(job: Job, parts: Part[], options: AsyncResultOptions): Promise<Merged> {
  const mergeOf = async (snapshots: Snapshots, partial = options.partial): Promise<Result<Item>> => {
    const merged = mergeAsync(snapshots, { ...optionsOf(job), pass: job.pass, ...options, partial });
    return renumbered(await merged.catch((error) => Promise.reject(named(error, parts))), parts);
  };
  try {
    return { result: await mergeOf(snapshotsOf(parts, options.signal, OPENING_MS)), hasAll: true };
  } catch (error) {
    if (!(error instanceof Overdue)) throw error;
    return { result: await mergeOf(firstFew(parts), true), hasAll: false };
  }
}

/** What to read the input again with, or null if that cannot help or the signal has come. */
export async function nextPassOf(job: Job, parts: Part[], signal: AbortSignal): Promise<string | null> {
  try {
    return await nextPass(snapshotsOf(parts, signal, 0), { ...optionsOf(job), pass: job.pass, signal });
  } catch (error) {
    if (error instanceof Overdue) return null;
    throw error;
  }
}

class Overdue extends Error {}

function snapshotsOf(parts: Part[], signal: AbortSignal | undefined, graceMs: number): Snapshots {
  let deadline: number | undefined;
  return parts.map(({ snapshot }) => () => {
    if (signal?.aborted) deadline ??= performance.now() + graceMs;
    if (deadline !== undefined && performance.now() >= deadline) throw new Overdue();
    return snapshot();
  });
}

function* firstFew(parts: Part[]): Iterable<string> {
  let characters = 0;
  for (const { snapshot, items } of parts) {
    const text = snapshot();
    yield text;
    if (items > 0) characters += text.length;
    if (characters >= FEW_CHARACTERS) return;
  }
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
