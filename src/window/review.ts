// A pool turns items away for the sake of those that came just before or will come just after. If the stream then gets
// worse or slows down, some of them will be missed, so it gets them again while the pages still have them.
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

/** Call it when the page is full. Cut short, it changes nothing. */
export function* review<T>(all: readonly Block<T>[], recent: Recent<T>, cutoff: number): Work {
  const blocks = all.filter(({ run: { state } }) => state.pool.usesDuals && !state.pool.isWhole);
  const hasTooFew = haveTooFew(blocks, recent, cutoff);
  const first = Math.min(...recent.pages.map((page) => page.firstAfter(cutoff)));
  const missed = new Map<Block<T>, Arrival<T>[]>();
  for (const [place, block] of blocks.entries()) {
    const { state, items, settings } = block.run;
    if (items <= Math.max(block.weighed, first)) continue;
    const isFollowed = blocks.slice(place + 1).some((later) => rateOf(later) >= AS_GOOD * rateOf(block));
    if (!hasTooFew && (isFollowed || block === all.at(-1))) continue;
    const least = Math.max(block.weighed, hasTooFew ? 0 : items - recent.page.size);
    const isMissed = (index: number, time: number): boolean =>
      index >= least && time >= block.earliest && time <= block.latest && !state.kept.byIndex.has(index);
    const own: Arrival<T>[] = [];
    for (const arrival of recent.pages.flatMap((page) => page.arrivals(cutoff, isMissed))) {
      const { item, index, stored, terms, numbers } = asItCame(arrival);
      if (terms.cap > 0 && terms.cost <= settings.budget)
        own.push({ ...arrival, numbers: numbers ?? state.encode(item, index, stored) });
      yield;
    }
    if (own.length > 0) missed.set(block, own);
  }
  for (const [block, own] of missed) block.takeBack(own, block === all.at(-1));
}
