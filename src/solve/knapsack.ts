// Where items do not interact, dynamic programming finds what greedy misses: which few large blocks fit together.
import type { Step } from '../engines/engine.js';
import type { Kept } from '../stream/kept.js';
import type { Work } from '../work.js';
import { bestBlock } from './blocks.js';
import type { Trial } from './trial.js';

/** The budget is cut into at most this many cells, so up to this budget the outcome is the optimum. */
const CELLS = 256;
/** Each further round takes a cell back from every item, and shares that out in finer cells. */
const ROUNDS = 3;
const MOST_ITEMS = 128;
/** Among more picks than this, the one block that greedy may fit badly matters little. */
export const MOST_PICKS = 96;

/** The best counts for `picked` and the most promising other candidates. `trial` only answers questions. */
export function* knapsack(trial: Trial, candidates: Kept[], picked: Step[], budget: number): Work<Step[]> {
  const items = yield* promising(trial, candidates, picked, budget);
  let counts = items.map(() => 0);
  for (let round = 0, cell = 0; round < ROUNDS && cell !== 1; round++) {
    const held = counts.map((count) => Math.max(0, count - cell));
    const left = held.reduce((rest, count) => rest - count, budget);
    cell = Math.ceil(left / CELLS);
    counts = yield* shareOut(trial, items, held, Math.floor(left / cell), cell);
  }
  return items
    .map((kept, place) => ({ kept, count: counts[place] }))
    .filter(({ count }) => count > 0)
    .map(({ kept, count }) => ({ index: kept.index, count, gain: trial.gain(kept, 0, count) }))
    .sort((first, second) => second.gain / second.count - first.gain / first.count);
}

function* promising(trial: Trial, candidates: Kept[], picked: Step[], budget: number): Work<Kept[]> {
  if (candidates.length <= MOST_ITEMS) return candidates;
  const inUse = new Set(picked.map(({ index }) => index));
  const rated: { kept: Kept; rate: number }[] = [];
  for (const kept of candidates) {
    const { count, gain } = bestBlock((units) => trial.gain(kept, 0, units), 1, Math.min(kept.cap, budget));
    rated.push({ kept, rate: inUse.has(kept.index) ? Number.MAX_VALUE : gain / count });
    yield;
  }
  rated.sort((first, second) => second.rate - first.rate);
  return rated.slice(0, MOST_ITEMS).map(({ kept }) => kept);
}

/** Each item's count, when `cells` cells of `cell` units are added to those held in the best way. */
function* shareOut(trial: Trial, items: Kept[], held: number[], cells: number, cell: number): Work<number[]> {
  // best[c] is the most that the items so far gain from c cells.
  const best = new Float64Array(cells + 1);
  const choices: Uint16Array[] = [];
  for (const [place, kept] of items.entries()) {
    const room = kept.cap - held[place];
    const gains = new Float64Array(1 + Math.min(cells, Math.ceil(room / cell)));
    for (let taken = 1; taken < gains.length; taken++) {
      gains[taken] = trial.gain(kept, held[place], Math.min(taken * cell, room));
    }
    choices.push(admit(best, gains));
    yield;
  }
  const counts = held.slice();
  for (let place = items.length - 1, left = cells; place >= 0; place--) {
    const taken = choices[place][left];
    counts[place] = Math.min(held[place] + taken * cell, items[place].cap);
    left -= taken;
  }
  return counts;
}

/** Brings one more item into `best`, and returns how many cells it takes of each number of them. */
function admit(best: Float64Array, gains: Float64Array): Uint16Array {
  const choices = new Uint16Array(best.length);
  for (let spent = best.length - 1; spent > 0; spent--) {
    for (let taken = 1, most = Math.min(spent, gains.length - 1); taken <= most; taken++) {
      const value = best[spent - taken] + gains[taken];
      if (value <= best[spent]) continue;
      best[spent] = value;
      choices[spent] = taken;
    }
  }
  return choices;
}
