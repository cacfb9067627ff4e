import { AllotError, merge, type Result } from '../../index.js';
import type { Item } from '../../io/index.js';
import { type Digest, difference, digestOf } from '../stored/stored.js';
import { InputError } from '../terminal/failure.js';
import { type Job, optionsOf, type Problem } from './job.js';
import type { Run } from './run.js';

/** A finished run over a part of the input. It is plain JSON, and holds all that a merge needs. */
export interface Shard {
  problem: Problem;
  /** The SHA-256 of the part's bytes. Shards with the same one are the same shard. */
  input: string;
  /** Names of the vectors' entries. */
  columns?: string[];
  hasRows: boolean;
  items: number;
  skipped: number;
  /** The library's snapshot. */
  snapshot: string;
}

export interface NamedShard extends Shard {
  name: string;
}

export function shardOf({ problem, reading }: Job, run: Run, input: string): Shard {
  return {
    problem,
    input,
    // The names over edges do not matter once they are read.
    columns: problem.objective === 'reach' ? undefined : run.columns,
    hasRows: reading.keepRows === true,
    items: run.progress().items,
    skipped: run.skipped.count,
    snapshot: run.state().snapshot,
  };
}

/** Refuses shards that do not belong together, and leaves out repeats. */
export function distinctShards(shards: NamedShard[], onNote: (note: string) => void): NamedShard[] {
  requireAgreement(shards, ({ problem }) => digestOf(problem));
  requireAgreement(
    shards.filter(({ columns }) => columns),
    ({ columns }) => ({ columns: columns?.map((name) => name.toLowerCase()) }),
  );
  const byInput = new Map<string, NamedShard>();
  for (const shard of shards) {
    const same = byInput.get(shard.input);
    if (!same) byInput.set(shard.input, shard);
    else if (shard.items > 0) onNote(`${shard.name} was made from the same input as ${same.name}, and counts once`);
  }
  return [...byInput.values()];
}

function requireAgreement(shards: NamedShard[], settingsOf: (shard: Shard) => Digest): void {
  const digests = shards.map(settingsOf);
  for (const [at, { name }] of shards.entries()) {
    const differs = difference(digests[at], digests[0]);
    if (differs) throw new InputError(`${name} cannot be merged with ${shards[0].name}: it was made with ${differs}`);
  }
}

type Part = Pick<NamedShard, 'name' | 'snapshot' | 'items' | 'skipped'> & { linesAbove?: number };

/** One result, with rows numbered as if the shards had been one input. */
export function mergeShards(job: Job, shards: Part[]): Result<Item> {
  const result = mergeByName(job, shards);
  const allocation = result.allocation.map((entry) => ({ ...entry, item: renumber(entry.item, entry.index, shards) }));
  return { ...result, allocation };
}

function mergeByName(job: Job, shards: Part[]): Result<Item> {
  const snapshots = shards.map((shard) => shard.snapshot);
  try {
    return merge(snapshots, optionsOf(job));
  } catch (error) {
    if (!(error instanceof AllotError) || error.code !== 'snapshot') throw error;
    throw new InputError(error.message.replace(/snapshot (\d+)/g, (_, place) => shards[place].name));
  }
}

function renumber(item: Item, index: number, shards: Part[]): Item {
  let itemsBefore = 0;
  let rowsBefore = 0;
  for (const { items, skipped, linesAbove = 0 } of shards) {
    if (index < itemsBefore + items) return { ...item, number: rowsBefore + item.number, line: linesAbove + item.line };
    itemsBefore += items;
    rowsBefore += items + skipped;
  }
  throw new RangeError(`item ${index} is in no shard`);
}
