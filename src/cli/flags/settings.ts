// The values of the flags.
import type { Options } from '../../index.js';
import type { Amount, Budget } from './flag-values.js';
import { FLAGS, type Flag } from './flags.js';
import type { OutputFlags } from './format.js';
import type { ObjectiveName } from './subcommands.js';

export interface MergeFlags extends OutputFlags {
  engine?: Options<unknown>['engine'];
}

export interface InspectFlags {
  as?: ObjectiveName;
  json?: boolean;
}

/** The values that the command acts on itself. The table in flags.ts takes the others into the job. */
export interface Flags extends MergeFlags {
  budget?: Budget;
  budgets?: Budget[];
  groupMin?: Amount;
  groupMax?: Amount;
  items?: string;
  groups?: string;
  limits?: string;
  start?: string;
  query?: string;
  reference?: string;
  weights?: string;
  sample?: number;
  seed?: number;
  window?: string;
  checkpoint?: string;
  checkpointEvery: number;
  snapshot?: string;
  workers?: number;
  shards?: number;
  redis?: string;
}

/** The given values that go to one place, under the names that they have there. */
export function valuesFor(place: Flag['to'], flags: object): Record<string, unknown> {
  const given = Object.entries(flags).filter(([name, value]) => value !== undefined && FLAGS[name].to === place);
  return Object.fromEntries(given.map(([name, value]) => [FLAGS[name].option ?? name, value]));
}

/** The files that are read beside the input. */
export function sideFilesOf(flags: Flags): string[] {
  return Object.values(valuesFor('file', flags)) as string[];
}

export function budgetsOf({ budget, budgets }: Flags): Budget[] {
  return budgets ?? (budget ? [budget] : []);
}

export function isInShards({ workers, redis, shards }: Flags): boolean {
  return (workers ?? redis ?? shards) !== undefined;
}
