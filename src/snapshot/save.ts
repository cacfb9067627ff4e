// From a run to the latest version of a snapshot.
import type { Duals } from '../../assembly/model/relaxation.ts';
import { Counter } from '../../assembly/stream/plan.ts';
import { Role } from '../../assembly/stream/run.ts';
import { POOL } from '../../assembly/tuning.ts';
import type { Held } from '../solve/pool.js';
import { loosen } from '../stream/holdings.js';
import type { PassState } from '../stream/pass-state.js';
import type { PoolState } from '../stream/pool-keeper.js';
import type { Run } from '../stream/run.js';
import { complete } from '../work.js';
import { optionsOf } from './options.js';
import { storeItem } from './stored-items.js';
import type { Pool3, Run3, Snapshot, StoredPick } from './versions.js';

/** In the order of `Counter`. */
export const COUNTERS = [
  'items',
  'queries',
  'peakRetained',
  'peakRungs',
  'peak',
  'gateThreshold',
  'bufferSize',
] as const;

export function savePool<T>({ engine, start, pool, earlier, settings }: PassState<T>, state: PoolState<T>): Pool3 {
  const { members, most, isWhole, picks, duals, certificate, lostWeight, spareMoney } = state;
  const isFixed = earlier !== undefined || settings.objective.separable;
  const numbersOf = (some: Duals | undefined): number[] | null =>
    some && !isFixed
      ? Array.from(engine.view(engine.call('dualsToNumbers', some, engine.itemsOf([...start, ...members]))))
      : null;
  return {
    ...{ members: members.map(({ index }) => index), effort: pool.effort, most, isWhole, picks },
    ...{ duals: numbersOf(duals), thresholds: [...state.thresholds], cheapest: [...state.cheapest] },
    certificate: certificate
      ? { duals: numbersOf(certificate.duals), dropped: [...certificate.dropped], rate: certificate.rate }
      : null,
    ...{ lostWeight: Number.isFinite(lostWeight) ? lostWeight : null, spareMoney },
  };
}

function poolOf<T>(state: PassState<T>, forMerge: boolean): Pool3 {
  const now = state.pool.state;
  const numbers = forMerge ? now.members.reduce((sum, held) => sum + state.numbersOf(held).length, 0) : 0;
  const isSmall = numbers <= POOL.forMerge.numbers && (now.isWhole || now.members.length <= POOL.forMerge.items);
  return !forMerge || isSmall
    ? savePool(state, now)
    : complete(state.pool.cutTo(POOL.forMerge, (cut) => savePool(state, cut)));
}

export function runOf<T>({ state, items, holdsUpTo }: Run<T>, forMerge: boolean): Run3 {
  const { engine, encoder, isOpen } = state;
  const picksOf = (role: number): StoredPick[] => (isOpen ? engine.picks(role) : []);
  const rungs = (isOpen ? engine.rungs() : [])
    .map((rung, place) => ({ ...rung, place }))
    .filter(({ used }) => used > 0);
  const pool = isOpen ? poolOf(state, forMerge) : null;
  const held = pool ? state.heldAt([...state.favourites(), ...pool.members]) : state.kept.inOrder();
  const counterAt = (place: Counter): number => (isOpen ? engine.counter(place) : place === Counter.Threshold ? -1 : 0);
  return {
    width: encoder.width ?? 0,
    widths: encoder.widths,
    counters: {
      ...(Object.fromEntries(COUNTERS.map((name, place) => [name, counterAt(place)])) as Run3['counters']),
      items,
    },
    items: held.map((one: Held<T>) => storeItem(loosen(one, encoder, () => state.numbersOf(one)))),
    rungs: rungs.map(({ level, place }) => [level, picksOf(place)]),
    gate: picksOf(Role.Incumbent),
    buffer: picksOf(Role.Buffer),
    best:
      rungs.find(({ place }) => engine.allocation(place) === engine.allocation(Role.Best))?.level ?? picksOf(Role.Best),
    bars: state.incumbent.state,
    census: state.totals.save(),
    holdsUpTo: Number.isFinite(holdsUpTo) ? holdsUpTo : null,
    pool,
  };
}

export function snapshotOf<T>(run: Run<T>, shard: string | null, pass: string | null, forMerge: boolean): Snapshot {
  run.checkItems();
  const options = { ...optionsOf(run.settings), pass };
  return { options, shard, ...(forMerge && { forMerge }), run: run.items > 0 ? runOf(run, forMerge) : null };
}
