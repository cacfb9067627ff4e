// Stops a run before V8 does, which would end it with a stack dump.

import { totalmem } from 'node:os';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { InputError } from '../terminal/failure.js';

/** Past this share of its limit, V8 does little but collect garbage. */
const FULL_HEAP = 0.8;
/** Where V8 sizes both generations itself, it gives the old one more than this share of the heap. */
const OLD_SHARE = 0.85;
/** Heap for each byte read: short edges become items of 50 times their text, and gzip may hold 8 times its size. */
const MOST_GROWTH = 400;
const MEGABYTE = 2 ** 20;

export function outOfMemory(): InputError {
  return new InputError(
    'the input does not fit in memory; stream it (sort edges by item and use --grouped; avoid --algorithm greedy), ' +
      'or raise the limit with NODE_OPTIONS=--max-old-space-size=MEGABYTES',
  );
}

/** The last value that Node was given for one of V8's flags. */
function v8Flag(name: string): number | undefined {
  const words = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ').replaceAll('_', '-');
  const given = [...words.matchAll(new RegExp(`--${name}="?([\\d.]+)`, 'g'))].at(-1);
  return Number(given?.[1]) || undefined;
}

/** What long-lived data may fill. V8 reports only the sum of that and the young generation, whose size varies. */
function oldGenerationLimit(): number {
  const { heap_size_limit: limit } = getHeapStatistics();
  const percentage = v8Flag('max-old-space-size-percentage');
  const megabytes = v8Flag('max-old-space-size');
  if (percentage) return Math.min(limit, (memoryOfProcess() * percentage) / 100);
  if (megabytes) return Math.min(limit, megabytes * MEGABYTE);
  // The young generation is three semi-spaces.
  return Math.min(OLD_SHARE * limit, limit - 3 * (v8Flag('max-semi-space-size') ?? 0) * MEGABYTE);
}

function memoryOfProcess(): number {
  return Math.min(totalmem(), process.constrainedMemory?.() || Number.POSITIVE_INFINITY);
}

const LIMIT = oldGenerationLimit();

/** How much of a file to read between two checks. What is made of it must fit in the heap's last share. */
export const CHUNK_BYTES = Math.min(MEGABYTE, 2 ** Math.floor(Math.log2(((1 - FULL_HEAP) * LIMIT) / MOST_GROWTH)));

export function checkMemory(): void {
  if (getHeapStatistics().used_heap_size >= FULL_HEAP * LIMIT) throw outOfMemory();
}

/** V8 enlarges its young generation as a run goes on. Rows die at once, so that would only cost 30 MB. */
export function keepYoungGenerationSmall(): void {
  if (process.versions.bun || process.versions.deno) return;
  setFlagsFromString('--semi-space-growth-factor=1');
}
