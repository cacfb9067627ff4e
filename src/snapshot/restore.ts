// From a snapshot to a run. Picks are replayed, so a snapshot holds no state of any engine or callback.
import type { Duals } from '../../assembly/model/relaxation.ts';
import { Counter } from '../../assembly/stream/plan.ts';
import { Role } from '../../assembly/stream/run.ts';
import { AllotError } from '../errors.js';
import type { Limits } from '../problem/limits.js';
import type { Settings } from '../problem/settings.js';
import { CoreProblem } from '../solve/core-problem.js';
import type { Held, Rates } from '../solve/pool.js';
import type { Pass } from '../stream/pass.js';
import type { PassState } from '../stream/pass-state.js';
import { fixedDuals, type PoolState } from '../stream/pool-keeper.js';
import { Run } from '../stream/run.js';
import { checkStored, readStored, snapshotError } from './format.js';
import { optionsOf, requireSameOptions } from './options.js';
import type { OpenPass } from './pass.js';
import { COUNTERS } from './save.js';
import { readItem } from './stored-items.js';
import { type Pool3, type Run3, type Snapshot, type StoredPick, upgraded } from './versions.js';

/** A stored gain may differ from a new one by this share of the value, since runtimes round `exp` differently. */
const TOLERANCE = 1e-6;

/** For a problem that only holds items, or replays picks. */
export const NO_LIMITS: Limits = {
  budget: Number.POSITIVE_INFINITY,
  groups: undefined,
  minimums: new Map(),
  densest: [],
};

/** Of any version. `name` is what error messages call it. */
export function readSnapshot(text: unknown, name: string): Snapshot {
  const { version, state } = readStored<Snapshot>('snapshot', text, name);
  return upgraded(version, state);
}

/** Of a snapshot that is whole, the fields that stand before its items, which are nearly all of its text. */
export function readHead(text: unknown, name: string): { head: Snapshot; mark: string } {
  const { state, mark } = checkStored('snapshot', text, name);
  const end = state.indexOf(',"items":[');
  const head = end < 0 ? undefined : parsed<Snapshot>(`${state.slice(0, end)}}}`);
  const isEnough = head?.run?.counters && head.run.width !== undefined && head.options && head.shard !== undefined;
  return { head: isEnough ? head : readSnapshot(text, name), mark };
}

function parsed<Value>(text: string): Value | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function restore<T>(snapshot: Snapshot, settings: Settings<T>, name: string, open?: OpenPass<T>): Run<T> {
  requireSameOptions(snapshot.options, { ...optionsOf(settings), pass: open?.mark ?? null }, name);
  return restoreRun(snapshot.run, settings, name, open?.pass);
}

export function restoreRun<T>(stored: Run3 | null, settings: Settings<T>, name: string, pass?: Pass<T>): Run<T> {
  const run = new Run(settings, { width: stored?.width, widths: stored?.widths, pass });
  try {
    if (stored) rebuild(run, stored, name);
  } catch (error) {
    run.dispose();
    throw refusedIn(name, error);
  }
  return run;
}

/** A stored item that is refused is the snapshot's fault. */
export function refusedIn(name: string, error: unknown): unknown {
  if (!(error instanceof AllotError) || error.code !== 'item') return error;
  return snapshotError(name, `holds an item that this objective refuses (${error.message})`, error);
}

function rebuild<T>(run: Run<T>, stored: Run3, name: string): void {
  const { state, settings } = run;
  const { pool } = stored;
  run.items = stored.counters.items;
  run.holdsUpTo = stored.holdsUpTo ?? Number.POSITIVE_INFINITY;
  state.totals.absorb(stored.census);
  state.incumbent.state = stored.bars;
  // A run that had a pool has no incumbent to fall back on, so it keeps the pool even with no effort.
  if (pool && !state.isOpen) run.startEngine(settings.effort || (pool.effort ?? 0));
  const items = stored.items.map((item) => state.adopt(readItem<T>(item)));
  if (!pool) return;

  const problem = new CoreProblem(state.engine, items, NO_LIMITS);
  state.release(items);
  try {
    installAll(state, stored, problem, name);
    // The pool inherits from an incumbent whose place it has taken, and from rungs that this ladder lacks.
    const levels = new Set(state.engine.rungs().map(({ level }) => level));
    const orphans = stored.rungs.flatMap(([level, picks]) => (levels.has(level) ? [] : picks));
    const inherited = [...orphans, ...(state.pool.usesDuals ? [...stored.gate, ...stored.buffer] : [])].map(
      ([index]) => index,
    );
    const members = state.pool.effort > 0 ? state.heldAt([...pool.members, ...inherited]) : [];
    const restored = readPool(state, pool, members, problem, name);
    state.pool.state = pool.effort === state.pool.effort ? restored : { ...restored, most: state.pool.state.most };
    state.settle(0);
    run.isDue = state.isDue;
  } finally {
    problem.close();
  }
}

export function bestOf({ best, rungs }: Run3): StoredPick[] {
  return typeof best === 'number' ? (new Map(rungs).get(best) ?? []) : best;
}

/** Makes the picks the problem's solution, in which their indices are higher by `offset`. */
export function replayPicks<T>(
  { model }: PassState<T>,
  problem: CoreProblem<T>,
  picks: StoredPick[],
  name: string,
  offset = 0,
): void {
  let value = 0;
  problem.restart();
  for (const [index, count, gain] of picks) {
    const of = problem.sharesOf([[index + offset, count]])[0]?.of;
    if (!of) throw snapshotError(name, `is damaged: it lacks item ${index}`);
    // Callbacks cannot be compared, but what they return can.
    const now = count > 0 ? problem.gain(of, count) : 0;
    const isComparable = value === 0 || !model.losesDigits;
    value += gain;
    if (isComparable && Math.abs(now - gain) > TOLERANCE * value) {
      throw snapshotError(name, `was made with another objective: item ${index} gained ${gain} then, and ${now} now`);
    }
    problem.take(of, count, gain);
  }
}

function installAll<T>(state: PassState<T>, stored: Run3, problem: CoreProblem<T>, name: string): void {
  const { engine } = state;
  const replay = (role: number, picks: StoredPick[]): void => {
    replayPicks(state, problem, picks, name);
    state.install(role, problem);
  };
  const rungs = new Map(stored.rungs);
  replay(Role.Best, bestOf(stored));
  const hasIncumbent = engine.counter(Counter.BufferSize) > 0;
  if (hasIncumbent) replay(Role.Incumbent, stored.gate);
  if (hasIncumbent) replay(Role.Buffer, stored.buffer);
  for (const [place, counter] of COUNTERS.entries()) {
    if (hasIncumbent || place < Counter.Threshold) engine.setCounter(place, stored.counters[counter]);
  }
  state.settle(0);
  for (const [place, { level }] of engine.rungs().entries()) {
    if (level === stored.best) engine.call('install', engine.run, place, engine.allocation(Role.Best));
    else if (rungs.has(level)) replay(place, rungs.get(level) as StoredPick[]);
  }
}

/** A group may be listed twice. */
function ratesOf(list: Pool3['thresholds']): Rates {
  const rates: Rates = new Map();
  for (const [group, rate] of list) rates.set(group, Math.max(rate ?? Number.MAX_VALUE, rates.get(group) ?? rate));
  return rates;
}

/** A stored pool, for a pass whose engine has its members. The duals are valid while `problem` is open. */
export function readPool<T>(
  state: PassState<T>,
  stored: Pool3,
  members: readonly Held<T>[],
  problem: CoreProblem<T>,
  name: string,
): PoolState<T> {
  const { engine, start, settings, earlier, pool } = state;
  const fresh = pool.state;
  if (pool.effort === 0) return fresh;
  const fixed = earlier ? fresh.duals : settings.objective.separable ? fixedDuals(problem, state) : undefined;
  const dualsOf = (numbers: number[] | null): Duals | undefined => {
    if (fixed || !numbers || !pool.usesDuals) return fixed;
    const duals =
      numbers.every(Number.isFinite) &&
      problem.call('dualsFrom', engine.listOf(numbers), engine.itemsOf([...start, ...members]));
    if (!duals) throw snapshotError(name, 'was made with another objective: its duals do not fit its items');
    return duals;
  };
  const duals = stored.thresholds.length > 0 || earlier ? dualsOf(stored.duals) : undefined;
  const under = stored.certificate && dualsOf(stored.certificate.duals);
  const { dropped = [], rate = 1 } = stored.certificate ?? {};
  return {
    ...{ members, most: stored.most ?? fresh.most, isWhole: stored.isWhole, picks: stored.picks, duals },
    ...{
      thresholds: ratesOf(duals ? stored.thresholds : []),
      cheapest: new Map(stored.cheapest),
      spareMoney: stored.spareMoney,
    },
    certificate: under
      ? { duals: under, dropped: ratesOf(dropped), rate, isFixed: under === fixed, base: fresh.certificate?.base }
      : undefined,
    lostWeight: earlier ? Number.POSITIVE_INFINITY : (stored.lostWeight ?? Number.POSITIVE_INFINITY),
  };
}
