// From the values of the flags to a job.
import { isRedisUrl } from '../../cluster/redis.js';
import type { Job, ObjectiveName, Problem, Reading } from '../job/job.js';
import type { OutputFlags } from '../output/write.js';
import { UsageError } from '../terminal/failure.js';

export interface MergeFlags extends OutputFlags {
  engine?: Job['engine'];
}

export interface Flags extends MergeFlags, Omit<Problem, 'objective' | 'reference' | 'weights'>, Reading {
  reference?: string;
  weights?: string;
  sample: number;
  seed: number;
  checkpoint?: string;
  checkpointEvery: number;
  snapshot?: string;
  workers?: number;
  shards?: number;
  redis?: string;
}

const PROBLEM_FLAGS = [
  'budget',
  'cap',
  'algorithm',
  'epsilon',
  'gamma',
  'scale',
  'probability',
  'concave',
  'similarity',
  'kernel',
  'bandwidth',
  'noise',
  'prior',
] as const satisfies (keyof Problem)[];

const READING_FLAGS = [
  'inputFormat',
  'encoding',
  'delimiter',
  'decimal',
  'header',
  'skipLines',
  'comments',
  'skipBadRows',
  'id',
  'capColumn',
  'ignore',
  'vector',
  'values',
  'item',
  'target',
  'weight',
  'grouped',
] as const satisfies (keyof Reading)[];

/** The job without its reference rows and target weights, which have to be read from files. */
export function jobOf(objective: ObjectiveName, flags: Flags): Job {
  checkCombination(objective, flags);
  return {
    problem: { objective, ...pick(flags, PROBLEM_FLAGS) },
    reading: { ...pick(flags, READING_FLAGS), keepRows: flags.rows },
    engine: flags.engine,
  };
}

function pick<Key extends keyof Flags>(flags: Flags, keys: readonly Key[]): Pick<Flags, Key> {
  const given = keys.filter((key) => flags[key] !== undefined);
  return Object.fromEntries(given.map((key) => [key, flags[key]])) as Pick<Flags, Key>;
}

/** Not left to Commander, whose message would repeat the password. */
export function requireRedisUrl(text: string): void {
  if (isRedisUrl(text)) return;
  throw new UsageError('--redis must be a URL with a host, such as redis://HOST:6379; escape a password as URLs do');
}

function checkCombination(objective: ObjectiveName, flags: Flags): void {
  const { algorithm, snapshot, similarity, kernel, reference, bandwidth } = flags;
  const savesState = (['checkpoint', 'snapshot', 'workers', 'shards', 'redis'] as const).find(
    (key) => flags[key] !== undefined,
  );
  if (algorithm === 'twoPass' && savesState)
    throw new UsageError(`--${savesState} needs an algorithm of one pass, not two-pass`);
  if (flags.redis !== undefined) requireRedisUrl(flags.redis);
  if (bandwidth !== undefined && (similarity ?? kernel) !== 'rbf') {
    throw new UsageError(
      `--bandwidth has an effect only with --${objective === 'facility' ? 'similarity' : 'kernel'} rbf`,
    );
  }
  if (similarity === 'precomputed' && reference !== undefined) {
    throw new UsageError('--similarity precomputed takes no --reference: each row holds its similarities');
  }
  if (objective === 'facility' && snapshot !== undefined && similarity !== 'precomputed' && reference === undefined) {
    throw new UsageError('--snapshot needs --reference here, so that all shards share the same reference rows');
  }
}
