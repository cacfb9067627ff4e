// The tuned constants of the pass and the solve. Work is in plain steps of arithmetic, of which a core does about a
// billion a second. Amounts are for `effort` 1. Those of one objective or one search in the core stand with it.

/** Tuned on streams of 100,000 to a million vectors, sets and curves: unsorted, rising and sorted by cluster. */
export const POOL = {
  /** It is full at so many items, or 25 MB of numbers. A callback's gains are dear, so it has fewer items to ask about. */
  items: { builtIn: 4096, callbacks: 1024 },
  numbers: 3 * 2 ** 20,
  leastItems: 4,
  /** A lower effort still gets this share of the numbers, and a merge or a later pass this share of the items too. */
  leastEffort: 0.25,
  /** A renewal keeps this share of that, or so many items for each pick if that is more. */
  keptShare: 1 / 3,
  keptPerPick: 2,
  /** Where greedy is within `gap` of the duals' bound, the duals hardly move, and a steady stream needs few items. */
  lean: { gap: 0.005, items: 400, perPick: 3 },
  /** A merge holds this many times as much, so that shards which were held whole may stay so. */
  roomInMerge: 2,
  /** A shard is cut down to about 1.4 MB of text, so that hundreds of them can be merged. */
  forMerge: { items: 2048, numbers: 2 ** 17 },
};

/** Tuned on the same streams. */
export const RENEWAL = {
  /** Duals are solved for on the items of most worth: the picks, and so many more for each, within these bounds. */
  active: { least: 384, rivalsPerPick: 1.5, mostRivals: 1500 },
  /** They are solved again, up to so many times in all, while other items add this share to the most worth. */
  rounds: 3,
  unsettled: 0.01,
  steps: 150,
  work: 8e6,
  leastSteps: 6,
};

/** Tuned on a mix of objectives, budgets from 3 to 400, and sorted and shuffled streams. */
export const INCUMBENT = {
  /** Its buffer holds a budget's worth of items, within these bounds. The upper one grows with the incumbent. */
  smallestBuffer: 32,
  largestBuffer: 4096,
  /** It may ask for this much less than its lowest rate. At the least it asks for all, which keeps out a flood of ties. */
  mostLeniency: 0.75,
  leastLeniency: 0.002,
  /** Leniency aims to let the nth item in with a chance of this over n, so its cost grows with log n. */
  admissions: 150,
  mostEasing: 4,
  /** With unequal costs, this last share of the budget goes to whatever is cheap enough, and says little. */
  smallChange: 0.02,
};

/**
 * Bounds on greedy's work: the gains that it asks for again in all, or at least in each step, and those that it
 * rechecks where they can rise. Tuned with `INCUMBENT`.
 */
export const GREEDY = {
  inStream: { looks: 600, leastPerStep: 6, rechecks: 4096 },
  inRenewal: { looks: 2000, leastPerStep: 3, rechecks: 4096 },
  final: { looks: 2e5, leastPerStep: 16, rechecks: 1e5 },
  thorough: { looks: Number.POSITIVE_INFINITY, leastPerStep: 0, rechecks: 4e6 },
  recreating: { looks: 0, leastPerStep: 16, rechecks: 400 },
};

/** Where every rung would need a factorization of its own, it is quicker to hold the items. Tuned on embeddings. */
export const HOLDING = {
  /** From this width or this many picks on, the ladder costs more than greedy on all items. */
  leastSize: 256,
  /** People keep 5% of their rows or more. A longer input is streamed after all. */
  itemsPerPick: 20,
  /** 270 MB. */
  numbers: 2 ** 25,
};

/** Up to so many embeddings, of at least this width, are the matches of one search, for which the caller waits. */
export const RERANKING = { mostItems: 128, leastWidth: 256 };

/** Tuned on generated covers, medians, designs and vectors. */
export const RELAXATION = {
  /** It is left out where rough duals on a pool would take more work than this. */
  mostWork: 2e8,
  /** For the duals, on the whole input and on a part of it, and how many of their steps come before the exchanges. */
  work: 1.5e8,
  workOnPart: 4e7,
  steps: 400,
  firstSteps: 40,
  search: { work: 1e8, rounds: 4 },
  /** A cover improves seldom and by whole targets, so its search is longer, and does not give up. */
  coverSearch: { work: 2e8, rounds: 1 },
  /** Where curves have corners or are S-shaped. Tuned on plans with carry-over, against dynamic programming. */
  transfer: { dualSteps: 1600, work: 2e8, stepsPerItem: 1000 },
  /** On a part of the input, that search pays only where this share of the targets is covered. */
  nearlyAll: 0.8,
  /** A small pool is searched out sooner. */
  searchStepsPerItem: 200,
  /**
   * The search gets all of its work if the bound leaves a `wide` share open, and less in proportion. A bound that is
   * `close` is close enough. A part of the input is worth less care than the whole.
   */
  gaps: { whole: { wide: 2e-3, close: 1e-4 }, part: { wide: 1e-2, close: 2e-4 } },
  /** The certificate's scale is tried at up to so many points, which start this far apart. */
  scales: 6,
  scaleStep: 1.04,
  /** Then the pool's duals are raised by this factor, again and again, while that lowers the bound. */
  raise: 1.12,
  /** Its bound is not worth lowering once it is within this share of the pool's own. */
  nearPool: 5e-4,
  /** A pool's bound that is this many times the value may come from unfinished duals, and is no reason to stop. */
  farOff: 1.02,
};

/** Tuned on generated covers, multicovers and vectors, against brute force and HiGHS. */
export const BRANCHING = {
  /** Beyond these, a branch for each unit gets nowhere. */
  mostItems: 128,
  mostUnits: 64,
  /** The work for the whole tree: before the parts, and after them if there are at most so many items. */
  whole: { before: 1e7, after: 1e8, mostItems: 48 },
  /** With at most so many ways to choose the counts, the whole tree can most likely be searched out with this work. */
  few: { ways: 2 ** 28, work: 4e8 },
  /** The parts end after this much work, or after so many in a row that found nothing better. Some are kicks. */
  parts: { each: 5e5, work: 1e8, patience: 200, betweenKicks: 10 },
  /** A callback's gain counts for so many steps, which allows some thousands of them. */
  callbackSteps: 4e4,
  /** A bound that leaves this share open is close enough. */
  close: 1e-4,
};

/** For the exchange of a design's points. Tuned on two-level factorial designs. */
export const POINTS = {
  /** Points are alike if the middle one has this share of the highest worth. */
  alike: 0.95,
  /** Among more runs than this, one point that fits badly matters little. */
  mostRuns: 32,
  work: 5e8,
  stepsPerRun: 400,
  /** A bound that leaves this share open is close enough. */
  close: 1e-6,
};

/** Where gains are so dear that no search is run on gains alone. */
export const HEAVY = {
  /** For `diversity`: from this many products for one greedy on, and this many columns. */
  work: 1e7,
  width: 32,
  /** For `facility`: exact gains serve as long as the kernel can remember every pair, and compares them in half a second. */
  exactProducts: 1e9,
};

/** Tuned on callbacks with plateaus, and on rbf diversity. */
export const GAINS_ONLY = {
  /** So many allocations are all tried. */
  tiny: 4096,
  /** Greedy's picks are made again in this many parts, if they are few enough for one poor pick to matter. */
  parts: 8,
  mostSteps: 256,
  /** Gains that ruin and recreate may ask for. From the width `wide` on they take longer, and it gets fewer. */
  gains: 5000,
  wide: 128,
  /** It moves up to this many items. Three units that gain only together are found, and four rarely. */
  mostMoved: 3,
  /** Items that it fills up from. On a plateau it must find the partner of a unit, so it looks at more. */
  sample: { usual: 24, onPlateau: 192 },
};

/** Tuned on S-curves and tables with prices, against exact dynamic programming. */
export const SEPARABLE = {
  /** Among more picks than this, the one block that greedy may fit badly matters little. */
  mostPicks: 96,
  /** The share that may stay open. Among many picks, closing the last of it would take seconds. */
  closeEnough: { few: 1e-9, many: 1e-4 },
  /** Each round of the dynamic program looks more finely around the last one's counts. */
  rounds: 3,
  /** If they leave this share open, few large blocks must fit closely, and a last round tells spends apart more finely. */
  closerLook: { gap: 1e-3, work: 1e8 },
  /** If duals leave this share unproven, a grid may close the gap. */
  grid: { gap: 1e-4, work: 3e7 },
};

/** For the integer program under general limits. Tuned on multidimensional knapsacks and curves, against HiGHS. */
export const PROGRAM = {
  work: 4e8,
  toMeetLimits: 4e8,
  /** Thousands of rows may need this many times the work before any branching. */
  forRoot: 25,
  /** A walk towards minimums that rounding has missed, and the share of the work that such walks may take. */
  mending: { trials: 2000, share: 0.3 },
  /** What a branch takes for each item, beside its linear program. */
  stepsPerItem: 150,
  /** The share that may stay open: in the first tenth of the work, and after it. */
  close: { first: 1e-10, later: 1e-4 },
  /** It searches among the items that the relaxation uses, half as many again, and so many more. */
  rivals: 40,
  /** A pool keeps so many items of each row that a pick uses, as later multipliers may favour another of them. */
  keptPerRow: 8,
};

/** Between two pauses, which then come every few milliseconds. A callback may be slow, so it gets fewer moves. */
export const SLICE = { work: 5e5, items: 256, moves: { builtIn: 128, callbacks: 8 } };
