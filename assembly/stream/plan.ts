import { Doubles } from '../vec/vector.ts';

/** An algorithm as numbers. The host writes them in this order, which docs/hosts.md lists. */
export class Plan {
  readonly budget: f64;
  /** 1 + ε: a rung's guess is a whole power of it. */
  readonly ratio: f64;
  /** A rung's target is this share of its guess. */
  readonly targetShare: f64;
  /** Guesses go up to `headroom` times the peak. 0 means no ladder. */
  readonly headroom: f64;
  /** Guesses go down to the peak, or the best value if `followsBest`, divided by this. */
  readonly divisor: f64;
  readonly followsBest: bool;
  /** Whether all the units that an item may get are tried at once, on the empty allocation. */
  readonly probesBlocks: bool;
  /** If an item's first unit misses a threshold, so do its blocks. */
  readonly concave: bool;
  /** No unit gains more than the item's first unit alone, divided by this. 0 if there is no such bound. */
  readonly gainShare: f64;
  /** What a gain settled without the objective adds to the queries. */
  readonly skipCost: f64;
  /** Whether items are offered to the pool alone. */
  readonly onlyPools: bool;
  /** Whether each rung also takes what the one above it takes: see `AlphaSearch.descend`. */
  readonly nests: bool;
  /** See `Kernel.mayRound`. */
  readonly mayRound: bool;

  constructor(numbers: Doubles) {
    this.budget = numbers[0];
    this.ratio = numbers[1];
    this.targetShare = numbers[2];
    this.headroom = numbers[3];
    this.divisor = numbers[4];
    this.followsBest = numbers[5] !== 0;
    this.probesBlocks = numbers[6] !== 0;
    this.concave = numbers[7] !== 0;
    this.gainShare = numbers[8];
    this.skipCost = numbers[9];
    this.onlyPools = numbers[10] !== 0;
    this.nests = numbers[11] !== 0;
    this.mayRound = numbers[12] !== 0;
  }
}

/** The places in a run's counters, which the host may read and write. */
export enum Counter {
  /** The items taken, which is the next one's index. */
  Items = 0,
  Queries = 1,
  PeakRetained = 2,
  PeakRungs = 3,
  /** The largest gain per cost seen on the empty allocation. */
  Peak = 4,
  /** What an item must exceed for its cost: its gain on the incumbent, or else its worth under the pool's duals. */
  Threshold = 5,
  /** The incumbent's buffer is full at this many items. 0 means that there is no incumbent. */
  BufferSize = 6,
  Length = 7,
}
