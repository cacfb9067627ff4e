// From the values of the flags to a job.
import { isRedisUrl } from '../../cluster/redis.js';
import type { Job, ObjectiveName, Reading, StatedProblem } from '../job/job.js';
import type { OutputFlags } from '../output/write.js';
import { UsageError } from '../terminal/failure.js';
import { FLAGS, type Flag } from './flags.js';
import { spellFlag } from './spelling.js';

export interface MergeFlags extends OutputFlags {
  engine?: Job['engine'];
}

/** The values that the command acts on itself. The table in flags.ts takes the others into the job. */
export interface Flags extends MergeFlags {
  reference?: string;
  weights?: string;
  sample?: number;
  seed?: number;
  checkpoint?: string;
  checkpointEvery: number;
  snapshot?: string;
  workers?: number;
  shards?: number;
  redis?: string;
}

/** The job without what has to be read from files. */
export function jobOf(objective: ObjectiveName, flags: Flags): Job {
  const job: Job = {
    problem: { objective, ...valuesFor('problem', flags) } as StatedProblem,
    reading: valuesFor('reading', flags) as Reading,
    engine: flags.engine,
  };
  checkCombination(job, flags);
  return job;
}

/** The given values that go to one place, under the names that they have there. */
function valuesFor(place: Flag['to'], flags: Flags): Record<string, unknown> {
  const given = Object.entries(flags).filter(([name, value]) => value !== undefined && FLAGS[name].to === place);
  return Object.fromEntries(given.map(([name, value]) => [FLAGS[name].option ?? name, value]));
}

/** The files that are read beside the input. */
export function sideFilesOf(flags: Flags): string[] {
  return Object.values(valuesFor('file', flags)) as string[];
}

export function isInShards({ workers, redis, shards }: Flags): boolean {
  return (workers ?? redis ?? shards) !== undefined;
}

/** Not left to Commander, whose message would repeat the password. */
export function requireRedisUrl(text: string): void {
  if (isRedisUrl(text)) return;
  throw new UsageError('--redis must be a URL with a host, such as redis://HOST:6379; escape a password as URLs do');
}

function checkCombination({ problem }: Job, flags: Flags): void {
  const { objective, algorithm, similarity, kernel, bandwidth } = problem;
  const { snapshot, reference } = flags;
  if (problem.budget === undefined) throw new UsageError(`required option '${FLAGS.budget.usage}' not specified`);
  const savesState = (['checkpoint', 'snapshot', 'workers', 'shards', 'redis'] as const).find(
    (name) => flags[name] !== undefined,
  );
  if (algorithm === 'twoPass' && savesState) {
    throw new UsageError(`${spellFlag(savesState)} needs an algorithm of one pass, not two-pass`);
  }
  if (flags.redis !== undefined) requireRedisUrl(flags.redis);
  if (bandwidth !== undefined && (similarity ?? kernel) !== 'rbf') {
    const chooser = spellFlag(objective === 'facility' ? 'similarity' : 'kernel', 'rbf');
    throw new UsageError(`--bandwidth has an effect only with ${chooser}`);
  }
  if (similarity === 'precomputed' && reference !== undefined) {
    throw new UsageError('--similarity precomputed takes no --reference: each row holds its similarities');
  }
  if (objective === 'facility' && snapshot !== undefined && similarity !== 'precomputed' && reference === undefined) {
    throw new UsageError('--snapshot needs --reference here, so that all shards share the same reference rows');
  }
}
