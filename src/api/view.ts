// A run or a window at one moment. It can be solved while more items come, and compared with an earlier one.
import type { Settings } from '../problem/settings.js';
import { FeasibilityTotals } from '../problem/totals.js';
import type { Outside, Pool } from '../solve/pool.js';
import { totalGain } from '../solve/shares.js';
import { itemAsItCame } from '../stream/copies.js';
import type { Kept } from '../stream/kept.js';
import type { PassState } from '../stream/pass-state.js';
import type { PoolState } from '../stream/pool-keeper.js';
import type { Run } from '../stream/run.js';
import type { Result, Stats } from '../types.js';
import type { Block } from '../window/block.js';
import type { Window } from '../window/window.js';
import type { Work } from '../work.js';
import { NARROW, withNarrowed } from './narrow.js';
import { livePartOf, type Part, partOf, wholePartOf } from './part.js';
import { type Conclusion, type Control, conclude } from './result.js';
import { readingOf } from './run-result.js';
import { Union } from './union.js';

/** Past so many gains in the pass, their number has no say in how many the search may ask of a callback. */
const MOST_QUERIES = 1e5;
const WELL_PROVEN = 0.99;

export interface View<T> {
  /** Views of one run whose marks are the same, entry for entry, have the same result but for `stats`. */
  marks: unknown[];
  stats: Stats;
  /** The item with this index, as it was when it came. */
  itemAt(index: number): T;
  /** Take its first step before another item comes. */
  solve(settings: Settings<T>, control: Control): Work<Result<T>>;
}

type Given<T> = { index: number; item: T; copy?: T | undefined };

function itemsAsTheyCame<T>(held: readonly Given<T>[]): (index: number) => T {
  let byIndex: Map<number, Given<T>> | undefined;
  return (index) => {
    byIndex ??= new Map(held.map((kept) => [kept.index, kept]));
    return itemAsItCame(byIndex.get(index) as Given<T>);
  };
}

/** Callbacks read the caller's own objects, which the caller may write over between two slices of a solve. */
function guardItems<T>(state: PassState<T>, control: Control): void {
  if (!state.settings.objective.callsBack) return;
  control.onResume = (): void => {
    if (state.kept.replaceChanged() && state.isOpen) state.engine.forgetStates();
  };
}

/** All that a result takes from the totals. What a group's items could take matters only up to its minimum. */
function factsOf(totals: FeasibilityTotals, budget: number): unknown {
  const { floors, groups, densest } = totals.save();
  const { minimums } = totals.limitsAt(budget);
  return [
    floors,
    densest,
    groups.map(([group, owed, most]) => [group, owed, Math.min(most, minimums.get(group) ?? 0)]),
  ];
}

function marksOf({ certificate, duals, lostWeight }: Omit<Outside, 'boundAt'>): unknown[] {
  return [certificate, duals, lostWeight];
}

export function runView<T>(run: Run<T>): View<T> {
  const { state, settings } = run;
  if (settings.objective.callsBack || settings.distinct) run.checkItems();
  const { pool, ...reading } = readingOf(run, state.toPool(run.items));
  const { items, outside } = pool;
  const totals = new FeasibilityTotals(settings.budget, settings.groups);
  totals.absorb(pool.totals.save());
  const bounds = [settings.budget, ...(settings.budgets ?? [])].map(outside.boundAt);
  const facts = [pool.seeds, [...(pool.favourites ?? [])], bounds, factsOf(totals, settings.budget), pool.isWhole];
  const queries = settings.objective.callsBack && Math.min(pool.queries, MOST_QUERIES);
  return {
    marks: [JSON.stringify([...facts, queries, pool.length === items.length]), ...marksOf(outside), ...items],
    stats: reading.stats,
    itemAt: itemsAsTheyCame(items as Kept<T>[]),
    *solve(given, control) {
      guardItems(state, control);
      const concluding = (own: Pool<T>): Work<Conclusion<T>> =>
        conclude({ ...reading, settings: given, pool: { ...own, totals } }, control);
      if (given.effort > 0 || !state.isOpen || state.earlier) return (yield* concluding(pool)).result;
      const [narrowed, holder] = withNarrowed(state, NARROW.run, ({ members, duals, certificate, lostWeight }) => {
        const seeded = pool.seeds.flatMap(({ counts }) => counts.map(([index]) => index));
        const isNarrowed = duals !== outside.duals || certificate !== outside.certificate;
        const fewer = isNarrowed ? state.heldAt([...seeded, ...members.map(({ index }) => index)]) : items;
        const holder = state.problemOn([]);
        for (const some of [duals, certificate?.duals]) holder.call('keepDuals', some ?? null);
        return [{ ...pool, items: fewer, outside: { ...outside, duals, certificate, lostWeight } }, holder] as const;
      });
      try {
        return (yield* concluding(narrowed)).result;
      } finally {
        holder.close();
      }
    },
  };
}

/** Where the result rests on a block that chose its items among some that have expired, and the bound leaves room. */
function withExpiryNote<T>(result: Result<T>, blocks: readonly Block<T>[], cutoff: number): Result<T> {
  const oldest = blocks.find(({ earliest, run }) => earliest <= cutoff && !run.state.pool.isWhole);
  if (!oldest || (result.proven ?? 0) >= WELL_PROVEN) return result;
  const later = result.allocation.filter(({ index }) => index >= oldest.run.items);
  if (2 * totalGain(later) > result.value) return result;
  const message =
    'the result rests on the oldest items of the window, of which only those are held that stood out among ' +
    'others that have since expired, so a better one may exist';
  return { ...result, notes: [...result.notes, { code: 'expiring', message, option: 'window' }] };
}

/** `clock` is the time that it is about. */
export function windowView<T>(window: Window<T>, clock: number): View<T> {
  const { settings, widths } = window;
  const cutoff = clock - window.span;
  const live = window.blocks.filter(({ latest }) => latest > cutoff);
  const { arrivals, areAll } = window.arrivalsNeeded(live, cutoff);
  const blocks = areAll ? [] : live;
  const isLiveIn = (block: Block<T>) => (index: number) => block.timeOf(index) > cutoff;
  const held = blocks.map((block) => block.run.state.kept.inOrder().filter(({ index }) => isLiveIn(block)(index)));
  const isWhole = blocks.every(({ run }) => run.state.pool.isWhole);
  // A block that is whole still lets go of items that can have no unit, and of copies under `distinct`.
  const length = blocks.reduce((sum, block, place) => {
    const { kept, pool } = block.run.state;
    return sum + (pool.isWhole && kept.byIndex.size === block.length ? held[place].length : block.length + 1);
  }, arrivals.length);
  const marks = blocks.flatMap(({ run: { state }, earliest }, place) => {
    const facts = [earliest > cutoff, state.pool.isWhole, factsOf(state.totals, settings.budget), state.favourites()];
    return [JSON.stringify(facts), state.kept.byIndex.size, ...marksOf(state.pool.outside), ...held[place]];
  });
  const stats = window.stats();
  return {
    marks: [length === held.flat().length, arrivals.length, arrivals.at(-1)?.index, ...marks],
    stats,
    itemAt: itemsAsTheyCame([...held.flat(), ...arrivals]),
    *solve(given, control) {
      const partFor = (block: Block<T>): Part<T> => {
        const { state } = block.run;
        const isLive = isLiveIn(block);
        const read = (pool: PoolState<T>): Part<T> =>
          block.earliest > cutoff ? partOf(state, pool) : livePartOf(state, pool, isLive);
        return withNarrowed(state, given.effort > 0 ? Number.POSITIVE_INFINITY : NARROW.block, read, isLive);
      };
      // Reading all blocks at once would hold the event loop, so each is read in its turn, or before it changes.
      const parts: Part<T>[] = [];
      const readers = blocks.map((block, place) => {
        const read = (): void => {
          block.readers.delete(read);
          parts[place] ??= partFor(block);
        };
        return read;
      });
      const union = new Union(settings, widths, undefined, isWhole ? length : Number.POSITIVE_INFINITY);
      guardItems(union.state, control);
      try {
        for (const [place, block] of blocks.entries()) {
          if (block === window.block) readers[place]();
          else block.readers.add(readers[place]);
        }
        for (const [place, read] of readers.entries()) {
          yield;
          read();
          yield;
          yield* union.absorb(parts[place]);
        }
        if (arrivals.length > 0) yield* union.absorb(wholePartOf(arrivals, settings));
        const reading = { settings: given, pool: union.toPool(length), stats, hasLadder: false, passes: 1 };
        return withExpiryNote((yield* conclude(reading, control)).result, blocks, cutoff);
      } finally {
        for (const [place, block] of blocks.entries()) block.readers.delete(readers[place]);
        union.state.dispose();
      }
    },
  };
}
