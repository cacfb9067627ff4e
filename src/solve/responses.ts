// Where items do not interact, each has a response of its own, and a price for money settles each item's count.
// That is the Lagrangian relaxation of a separable knapsack (Everett, Operations Research, 1963).
import { unitsWithin } from '../engines/portable/money.js';
import type { Encoded, Kernel, Model } from '../objectives/objective.js';
import { type Limits, mostOn } from '../problem/ledger.js';
import type { Work } from '../work.js';
import type { Dropped } from './pool.js';
import type { Candidate } from './trial.js';

/** Halvings of a price. The bound's excess falls as fast. */
const HALVINGS = 44;

/** One item's value for any count. It is a scaled curve plus a line, so the curve's shape tells where to look. */
export class Response {
  readonly least: number;
  readonly most: number;
  private readonly item: Encoded;
  /** Up to here the gains of units may do anything, or only rise if `isConvex`. From here on they only fall. */
  private readonly bend: number;
  private readonly isConvex: boolean;
  /** At a price above this, no unit beyond the floor pays. */
  readonly steepest: number;

  constructor(
    readonly of: Candidate,
    numbers: Float64Array,
    model: Model,
    private readonly kernel: Kernel,
    private readonly state: unknown,
    limits: Limits,
  ) {
    const { cap, cost, min, group } = of.terms;
    const limit = mostOn(limits, group);
    this.least = min;
    this.most = Math.max(min, Math.min(cap, unitsWithin(limit, cost, limit)));
    this.item = { index: of.index, data: numbers, start: 0, length: numbers.length, retained: false };
    const curve = model.parts?.find((part) => part.model.kernel === 'curves')?.numbersOf(numbers);
    const [isHill, , half, shape] = curve ?? (model.kernel === 'curves' ? numbers : [1, 0, 0, 1]);
    const inflection = shape > 1 ? half * ((shape - 1) / (shape + 1)) ** (1 / shape) : 0;
    const bend = isHill ? Math.ceil(inflection) : (curve ?? numbers).length - 1;
    this.isConvex = isHill === 1;
    this.bend = Math.max(this.least, Math.min(this.most, bend));
    this.steepest = this.findSteepest();
  }

  gain(held: number, count: number): number {
    if (count === 0) return 0;
    this.kernel.select(this.item);
    return this.kernel.gain(this.state, held, count);
  }

  /** The value less `price` times the cost. */
  net(count: number, price: number): number {
    return this.gain(0, count) - price * count * this.of.terms.cost;
  }

  /** No block gains faster than its steepest unit. */
  private findSteepest(): number {
    let steepest = 0;
    const first = this.isConvex ? Math.max(this.least, this.bend - 2) : this.least;
    for (let held = first; held <= this.bend && held < this.most; held++) {
      steepest = Math.max(steepest, this.gain(held, 1));
    }
    return steepest / this.of.terms.cost;
  }

  bestAt(price: number): number {
    if (price >= this.steepest) return this.least;
    const unitPrice = price * this.of.terms.cost;
    let [pays, loses] = [this.bend, this.most + 1];
    while (loses - pays > 1) {
      const middle = Math.min(Math.floor((pays + loses) / 2), 4 * pays + 4);
      if (this.gain(middle - 1, 1) > unitPrice) pays = middle;
      else loses = middle;
    }
    let best = this.least;
    let bestNet = this.net(best, price);
    const first = this.isConvex ? Math.max(this.least, this.bend - 1) : this.least;
    for (let count = first; count <= pays; count = count < this.bend ? count + 1 : Math.max(pays, count + 1)) {
      const net = this.net(count, price);
      if (net > bestNet) [best, bestNet] = [count, net];
    }
    return best;
  }
}

/** The groups in `first` lead, even if they have no members. */
export function inGroups(
  responses: readonly Response[],
  first: Iterable<string | null>,
): Map<string | null, Response[]> {
  const byGroup = new Map(Array.from(first, (group): [string | null, Response[]] => [group, []]));
  for (const one of responses) {
    const { group } = one.of.terms;
    (byGroup.get(group) ?? byGroup.set(group, []).get(group))?.push(one);
  }
  return byGroup;
}

export interface Relaxation {
  /** No allocation has more value less `minRate` times its cost. */
  bound: number;
  priceOf(group: string | null): number;
}

function spentAt(responses: readonly Response[], priceOf: Relaxation['priceOf']): number {
  let spent = 0;
  for (const one of responses) spent += one.bestAt(priceOf(one.of.terms.group)) * one.of.terms.cost;
  return spent;
}

/** The least price from `lowest` on at which the responses spend at most `amount`. */
function* clearingPrice(responses: Response[], amount: number, lowest: number, priced: Priced): Work<number> {
  let [low, high] = [lowest, responses.reduce((most, { steepest }) => Math.max(most, steepest), lowest)];
  if (spentAt(responses, priced(low)) <= amount) return low;
  for (let halving = 0; halving < HALVINGS; ) {
    // While no price was too low, the answer's size is unknown, and halving it does not count.
    const isOpen = low === 0 && high > 1e-290;
    const middle = isOpen ? high / 16 : (low + high) / 2;
    if (!isOpen) halving++;
    if (spentAt(responses, priced(middle)) > amount) low = middle;
    else high = middle;
    yield;
  }
  return high;
}

type Priced = (price: number) => Relaxation['priceOf'];

/** No price is under the rate of the items that were `dropped`, so the bound holds for those too. */
export function* relax(
  responses: Response[],
  limits: Limits,
  minRate: number,
  dropped: Dropped = new Map(),
): Work<Relaxation> {
  const alike: Priced = (price) => () => price;
  const ranges = new Map<string | null, { floor: number; ceiling: number; min: number; max: number }>();
  for (const [group, members] of inGroups(limits.groups ? responses : [], dropped.keys())) {
    if (group === null) continue;
    const [min, max] = [limits.minimums.get(group) ?? 0, limits.groups?.maxOf(group) as number];
    const lowest = dropped.get(group) ?? 0;
    const floor = max < limits.budget ? yield* clearingPrice(members, max, lowest, alike) : lowest;
    const ceiling = min > 0 ? yield* clearingPrice(members, min, lowest, alike) : Number.POSITIVE_INFINITY;
    ranges.set(group, { floor, ceiling: Math.max(floor, ceiling), min, max });
  }
  const priced: Priced = (price) => (group) => {
    const range = ranges.get(group);
    return range ? Math.min(Math.max(price, range.floor), range.ceiling) : price;
  };
  const price = yield* clearingPrice(responses, limits.budget, Math.max(dropped.get(null) ?? 0, minRate), priced);
  const priceOf = priced(price);

  let bound = (price - minRate) * limits.budget;
  let size = price * limits.budget;
  for (const [group, { min, max }] of ranges) {
    const extra = priceOf(group) - price;
    if (extra !== 0) bound += extra * (extra > 0 ? max : min);
  }
  for (const one of responses) {
    const own = priceOf(one.of.terms.group);
    const count = one.bestAt(own);
    bound += one.net(count, own);
    // The gain of one unit among very many has few digits, so the count may be slightly off its best.
    size += one.gain(0, count) * (1 + (1e-10 * count) ** 2) + own * count * one.of.terms.cost;
  }
  return { bound: bound + 1e-11 * size, priceOf };
}
