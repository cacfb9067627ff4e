// The files that --snapshot writes and "allot merge" reads.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { AllotError } from '../../index.js';
import type { Feeder } from '../job/feeder.js';
import type { Job } from '../job/job.js';
import type { StatedProblem } from '../job/problem.js';
import type { Part } from '../job/shards.js';
import type { Shelf } from '../job/shelf.js';
import type { ProblemV3, ShardFileV1, ShardFileV3 } from '../job/stored-forms.js';
import { joinSeen, type Seen } from '../job/unmatched.js';
import { InputError } from '../terminal/failure.js';
import { say } from '../terminal/terminal.js';
import { type Choices, choicesOf, hiddenDifference, refusedDifference, withoutDefaults } from './agreement.js';
import { readStored, writeStored } from './stored.js';

/** A finished run over a part of the input. It holds all that a merge needs. */
export interface ShardFile extends Part, Pick<ShardFileV3, 'input' | 'columns' | 'hasRows'> {
  choices: Choices;
}

export function writeShardFile(path: string, { problem, reading }: Job, feeder: Feeder, input: string): void {
  const contents: ShardFileV3 = {
    // The flags allow no --snapshot with a window or with lines.
    problem: problem as ProblemV3,
    input,
    // The names over edges do not matter once they are read.
    columns: problem.objective === 'reach' ? undefined : feeder.columns,
    hasRows: reading.keepRows === true,
    items: feeder.progress().items,
    skipped: feeder.skipped.count,
    seen: feeder.seen(),
    snapshot: feeder.snapshot({ forMerge: true }),
  };
  writeStored(path, 'snapshot', contents);
}

/** Later versions only added fields. */
const fromVersion1 = (contents: ShardFileV1): ShardFileV3 => contents;

export interface ShardFiles {
  problem: StatedProblem;
  shards: ShardFile[];
  /** By all of them together, if all say so. */
  seen?: Seen;
}

/** Refuses shards that differ where the library cannot see it, and leaves out repeats. */
export async function readShardFiles(paths: string[], shelf: Shelf): Promise<ShardFiles> {
  const shards: ShardFile[] = [];
  let all: Omit<ShardFiles, 'shards'> | undefined;
  for (const name of paths) {
    const { problem, seen, snapshot, ...rest } = readStored(name, 'snapshot', fromVersion1);
    const choices = withoutDefaults(choicesOf({ problem, reading: {} }), seen?.largerCap ?? true);
    shards.push({ ...rest, name, choices, snapshot: shelf.put(snapshot) });
    all = all ? { ...all, seen: all.seen && seen && joinSeen(all.seen, seen) } : { problem, seen };
    // The line of progress is drawn between turns.
    await nextTurn();
  }
  requireAgreement(shards, ({ choices }) => choices);
  const named = shards.filter(({ columns }) => columns);
  requireAgreement(named, ({ columns }) => ({ columns: columns?.map((name) => name.toLowerCase()) }));
  return { problem: all?.problem as StatedProblem, seen: all?.seen, shards: withoutRepeats(shards) };
}

function requireAgreement(shards: ShardFile[], choicesIn: (shard: ShardFile) => Choices): void {
  for (const shard of shards) {
    const differs = hiddenDifference(choicesIn(shard), choicesIn(shards[0]));
    if (differs) throw mismatch(shard, shards[0], differs);
  }
}

function mismatch(shard: ShardFile, first: ShardFile, differs: string): InputError {
  return new InputError(`${shard.name} cannot be merged with ${first.name}: it was made with ${differs}`);
}

/** Words the library's refusal of a shard with flags. Any other error stays as it is. */
export function refusalOfShard(error: unknown, shards: ShardFile[]): unknown {
  const shard = error instanceof AllotError ? shards[error.shard ?? -1] : undefined;
  const differs = shard && refusedDifference(error, shard.choices, shards[0].choices);
  return differs ? mismatch(shard, shards[0], differs) : error;
}

/** Only the command has seen the bytes. */
function withoutRepeats(shards: ShardFile[]): ShardFile[] {
  const byInput = new Map<string, ShardFile>();
  for (const shard of shards) {
    const same = byInput.get(shard.input);
    if (!same) byInput.set(shard.input, shard);
    else if (shard.items > 0) say(`${shard.name} was made from the same input as ${same.name}, and counts once`);
  }
  return [...byInput.values()];
}
