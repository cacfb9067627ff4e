// Where greedy misses the minimums of general limits, an integer program meets them, or finds the limits in conflict.

import { PROGRAM } from '../../assembly/tuning.ts';
import type { GroupLimits } from '../problem/groups.js';
import { type Limits, mostUnits } from '../problem/limits.js';
import type { Work } from '../work.js';
import type { Builder, Built } from './builder.js';
import type { Curve } from './envelopes.js';
import { type Outcome, Program } from './program.js';
import type { Candidate } from './shares.js';

/** Up to so many rows are each tried for their part in a conflict. A message names fewer. */
const MOST_ROWS = { tried: 32, named: 6 };

/** Of one unit of each candidate alone. It empties the solution. */
export function* firstGains<T>(builder: Builder<T>): Work<Float64Array> {
  const { problem } = builder;
  const gains = new Float64Array(problem.candidates.length);
  builder.load();
  for (const of of problem.candidates) {
    if (problem.unitsOf(of) > 0) gains[of.place] = problem.gain(of, 1);
    if (of.place % 16 === 0) yield;
  }
  return gains;
}

function line(of: Candidate, slope: number, limits: Limits): Curve {
  const [least, most, steepest] = [of.terms.min, mostUnits(of.terms, limits), slope / of.terms.cost];
  return { of, least, most, steepest, gain: (_, count) => count * slope, bestAt: () => least };
}

/** The arguments are those of `meetMinimums`. */
export function* meetLimits<T>(builder: Builder<T>, short: Built, input: 'whole' | 'some' | 'partial'): Work<Built> {
  const { problem, budget, settings } = builder;
  const { candidates, rows } = problem;
  const groups = problem.limits.groups as GroupLimits;
  const gains = yield* firstGains(builder);
  // A search over budgets tries many that are too low, and only catches the error.
  const explains = input !== 'partial' && [settings.budget, ...(settings.budgets ?? [])].includes(budget);
  const allowed = PROGRAM.toMeetLimits * (explains ? Math.max(settings.effort, 1) : 0.05);
  function search(inForce: ReadonlySet<string>, work: number): Work<Outcome> {
    const minimums = new Map([...problem.limits.minimums].filter(([row]) => inForce.has(row)));
    const limits = { ...problem.limits, budget, minimums };
    const freed = candidates.map((of) => ({
      ...of,
      terms: { ...of.terms, uses: of.terms.uses?.filter(([row]) => inForce.has(row)) },
    }));
    const curveOf = (of: Candidate): Curve => line(of, gains[of.place], limits);
    return new Program(freed, { limits, minRate: 0, work, control: {}, curveOf }).search();
  }

  let conflict = new Set(rows.groups.keys());
  const { shares, bound } = yield* search(conflict, allowed);
  const seed = shares?.map(({ of, count }) => ({ of: candidates[of.place], count }));
  const met = yield* builder.challenge(short, seed ?? []);
  if (met.owing === 0 || input === 'partial') return met;

  // A limit, and then a row, is no part of the conflict if that stays without it (Chinneck's deletion filter).
  const isSearchedOut = bound === Number.NEGATIVE_INFINITY;
  function* tryWithout(isFreed: (row: string) => boolean): Work {
    const fewer = new Set([...conflict].filter((row) => !isFreed(row)));
    if ((yield* search(fewer, allowed / 16)).bound === Number.NEGATIVE_INFINITY) conflict = fewer;
  }
  if (isSearchedOut && explains) {
    for (const place of groups.list.keys()) yield* tryWithout((row) => groups.placeOf(row) === place);
    for (const one of conflict.size <= MOST_ROWS.tried ? conflict : []) yield* tryWithout((row) => row === one);
  }
  builder.load(met.steps);
  const isOwed = (row: string): boolean => problem.call('owedTo', problem.rowOf(row)) > 0;
  const named = [...rows.groups.keys()].filter((row) => (isSearchedOut ? conflict.has(row) : isOwed(row)));
  const proven = isSearchedOut && input === 'whole';
  const names = named.slice(0, MOST_ROWS.named).map((row) => `${groups.nameOf(row)} (${rangeOf(groups, row)})`);
  if (named.length > names.length) names.push(`${named.length - names.length} more`);
  const within = isSearchedOut ? ` within the budget of ${budget}` : ' beside the other limits';
  const message = proven
    ? `no allocation meets ${names.join(' and ')}${within}`
    : `no allocation was found that meets ${names.join(' and ')}${within}, but none is ruled out; wider limits or a higher effort may help`;
  throw groups.infeasible(message, named, { proven });
}

function rangeOf(groups: GroupLimits, row: string): string {
  const [min, max] = [groups.minOf(row), groups.maxOf(row)];
  if (min === 0) return `at most ${max}`;
  if (min === max) return `exactly ${min}`;
  return Number.isFinite(max) ? `${min} to ${max}` : `at least ${min}`;
}
