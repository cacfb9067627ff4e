// A pool turns items away for the sake of those that came just before or will come just after. If the stream then gets
// worse or slows down, some of them will be missed, so it gets them again while the pages still have them.
import { SLICE } from '../../assembly/tuning.ts';
import { CoreProblem } from '../solve/core-problem.js';
import type { Work } from '../work.js';
import type { Block } from './block.js';
import { type Arrival, asItCame, type Recent } from './recent.js';

/** A threshold was too high if the pools have less than this share of the items that they should have from a page. */
const TOO_FEW = 1 / 2;
/** A later block's items stand in for a block's last ones if its threshold is at least this share of theirs. */
const AS_GOOD = 0.9;

const rateOf = <T>({ run }: Block<T>): number => run.state.pool.thresholdOf({ cap: 1, cost: 1, min: 0, group: null });

function haveTooFew<T>(blocks: readonly Block<T>[], { page }: Recent<T>, cutoff: number): boolean {
  const first = page.firstAfter(cutoff);
  let held = 0;
  for (const { run, timeOf } of blocks.filter(({ run }) => run.items > first))
    for (const index of run.state.kept.byIndex.keys()) if (index >= first && timeOf(index) > cutoff) held++;
  return held < TOO_FEW * (blocks.at(-1)?.shareWanted() ?? 0) * page.countAfter(cutoff);
}

/** For each block that may have missed some: the arrivals that it should get again. */
function missedBy<T>(all: readonly Block<T>[], recent: Recent<T>, cutoff: number): [Block<T>, Arrival<T>[]][] {
  const blocks = all.filter(({ run: { state } }) => state.pool.usesDuals && !state.pool.isWhole);
  const hasTooFew = haveTooFew(blocks, recent, cutoff);
  const first = Math.min(...recent.pages.map((page) => page.firstAfter(cutoff)));
  return blocks.flatMap((block, place) => {
    const { state, items, settings } = block.run;
    if (items <= Math.max(block.weighed, first)) return [];
    const isFollowed = blocks.slice(place + 1).some((later) => rateOf(later) >= AS_GOOD * rateOf(block));
    if (!hasTooFew && (isFollowed || block === all.at(-1))) return [];
    const least = Math.max(block.weighed, hasTooFew ? 0 : items - recent.page.size);
    const isMissed = (index: number, time: number): boolean =>
      index >= least && time >= block.earliest && time <= block.latest && !state.kept.byIndex.has(index);
    const arrivals = recent.pages.flatMap((page) => page.arrivals(cutoff, isMissed));
    const fitting = arrivals.filter(({ terms }) => terms.cap > 0 && terms.cost <= settings.budget);
    return fitting.length > 0 ? [[block, fitting]] : [];
  });
}

/** Call it when the page is full. Cut short, it changes nothing. */
export function* review<T>(blocks: readonly Block<T>[], recent: Recent<T>, cutoff: number): Work {
  const missed = missedBy(blocks, recent, cutoff);
  const holders: CoreProblem<T>[] = [];
  try {
    for (const [block, arrivals] of missed) {
      const { state } = block.run;
      block.beforeChange();
      for (let first = 0; first < arrivals.length; first += SLICE.items) {
        yield;
        const slice = arrivals.slice(first, first + SLICE.items).map(asItCame);
        const numbers = slice.map((one) => one.numbers ?? state.encode(one.item, one.index, one.stored));
        const adopted = slice.map((one, place) => Object.assign(state.adopt(one, numbers[place]), { copy: one.copy }));
        for (const { index, time } of slice) block.times?.set(index, time);
        // During a pause the core may collect whatever none of its own lists holds.
        holders.push(new CoreProblem(state.engine, adopted, state.totals.limitsAt(state.settings.budget)));
        state.release(adopted);
      }
      yield* state.gather(state.kept.inOrder());
    }
    for (const [block] of missed) block.poolAll(block === blocks.at(-1));
  } finally {
    for (const holder of holders) holder.close();
  }
}
