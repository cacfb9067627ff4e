// Where items do not interact, each has a response of its own, and a dual for money settles each item's count.
// That is the Lagrangian relaxation of a separable knapsack (Everett, Operations Research, 1963).
import type { Item } from '../../assembly/model/item.ts';
import type { Kernel, State } from '../../assembly/model/kernel.ts';
import { unitsWithin } from '../../assembly/model/money.ts';
import { localItem, localKernel } from '../objectives/shared/local-kernel.js';
import { type Limits, mostOn } from '../problem/limits.js';
import type { Work } from '../work.js';
import type { Held, Rates } from './pool.js';
import type { PoolProblem } from './pool-problem.js';
import type { Candidate } from './shares.js';

/** Halvings of a dual. The bound's excess falls as fast. */
const HALVINGS = 44;

/** One item's value for any count. It is a scaled curve plus a line, so the curve's shape tells where to look. */
export class Response {
  readonly least: number;
  readonly most: number;
  private readonly item: Item;
  /** From here on the gains of units only fall. */
  private readonly bend: number;
  /** At a dual above this, no unit beyond the floor pays. */
  readonly steepest: number;

  constructor(
    readonly of: Candidate,
    numbers: Float64Array,
    private readonly kernel: Kernel,
    private readonly state: State,
    limits: Limits,
  ) {
    const { cap, cost, min, group } = of.terms;
    const limit = mostOn(limits, group);
    this.least = min;
    this.most = Math.max(min, Math.min(cap, unitsWithin(limit, cost, limit)));
    this.item = localItem(numbers, of.index);
    kernel.select(this.item);
    this.bend = Math.max(this.least, Math.min(this.most, kernel.bend()));
    this.steepest = this.findSteepest();
  }

  gain(held: number, count: number): number {
    if (count === 0) return 0;
    this.kernel.select(this.item);
    return this.kernel.gain(this.state, held, count);
  }

  /** The value less `dual` times the cost. */
  net(count: number, dual: number): number {
    return this.gain(0, count) - dual * count * this.of.terms.cost;
  }

  /** Up to the next corner the gains of units only rise, so no count in between is better than both ends. */
  cornerAfter(held: number): number {
    this.kernel.select(this.item);
    return Math.min(this.kernel.cornerAfter(held), this.most);
  }

  /** No block gains faster than its steepest unit. */
  private findSteepest(): number {
    let steepest = 0;
    for (let held = this.least; held <= this.bend && held < this.most; ) {
      held = this.cornerAfter(held);
      steepest = Math.max(steepest, this.gain(held - 1, 1));
    }
    return steepest / this.of.terms.cost;
  }

  bestAt(dual: number): number {
    if (dual >= this.steepest) return this.least;
    const perUnit = dual * this.of.terms.cost;
    let [pays, loses] = [this.bend, this.most + 1];
    while (loses - pays > 1) {
      const middle = Math.min(Math.floor((pays + loses) / 2), 4 * pays + 4);
      if (this.gain(middle - 1, 1) > perUnit) pays = middle;
      else loses = middle;
    }
    let best = this.least;
    let bestNet = this.net(best, dual);
    for (let count = best; count < pays; ) {
      count = count < this.bend ? Math.min(this.cornerAfter(count), this.bend) : pays;
      const net = this.net(count, dual);
      if (net > bestNet) [best, bestNet] = [count, net];
    }
    return best;
  }
}

/** Makes the response of a candidate, whose terms may be narrower than in the problem. */
export function responder<T>(problem: PoolProblem<T>, limits: Limits): (of: Candidate) => Response {
  const kernel = localKernel(problem.model);
  const state = kernel.createState();
  return (of) => new Response(of, problem.numbersOf(of.held as Held<T>), kernel, state, limits);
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

export interface MoneyDuals {
  /** No allocation has more value less `minRate` times its cost. */
  bound: number;
  dualOf(group: string | null): number;
}

function spentAt(responses: readonly Response[], dualOf: MoneyDuals['dualOf']): number {
  let spent = 0;
  for (const one of responses) spent += one.bestAt(dualOf(one.of.terms.group)) * one.of.terms.cost;
  return spent;
}

/** The least dual from `lowest` on at which the responses spend at most `amount`. */
function* clearingDual(responses: Response[], amount: number, lowest: number, charged: DualsAt): Work<number> {
  let [low, high] = [lowest, responses.reduce((most, { steepest }) => Math.max(most, steepest), lowest)];
  if (spentAt(responses, charged(low)) <= amount) return low;
  for (let halving = 0; halving < HALVINGS; ) {
    // While no dual was too low, the answer's size is unknown, and halving it does not count.
    const isOpen = low === 0 && high > 1e-290;
    const middle = isOpen ? high / 16 : (low + high) / 2;
    if (!isOpen) halving++;
    if (spentAt(responses, charged(middle)) > amount) low = middle;
    else high = middle;
    yield;
  }
  return high;
}

type DualsAt = (dual: number) => MoneyDuals['dualOf'];

/** No dual is under the rate of the items that were `dropped`, so the bound holds for those too. */
export function* relax(
  responses: Response[],
  limits: Limits,
  minRate: number,
  dropped: Rates = new Map(),
): Work<MoneyDuals> {
  const alike: DualsAt = (dual) => () => dual;
  const ranges = new Map<string | null, { floor: number; ceiling: number; min: number; max: number }>();
  for (const [group, members] of inGroups(limits.groups ? responses : [], dropped.keys())) {
    if (group === null) continue;
    const [min, max] = [limits.minimums.get(group) ?? 0, limits.groups?.maxOf(group) as number];
    const lowest = dropped.get(group) ?? 0;
    const floor = max < limits.budget ? yield* clearingDual(members, max, lowest, alike) : lowest;
    const ceiling = min > 0 ? yield* clearingDual(members, min, lowest, alike) : Number.POSITIVE_INFINITY;
    ranges.set(group, { floor, ceiling: Math.max(floor, ceiling), min, max });
  }
  const charged: DualsAt = (dual) => (group) => {
    const range = ranges.get(group);
    return range ? Math.min(Math.max(dual, range.floor), range.ceiling) : dual;
  };
  const dual = yield* clearingDual(responses, limits.budget, Math.max(dropped.get(null) ?? 0, minRate), charged);
  const dualOf = charged(dual);

  let bound = (dual - minRate) * limits.budget;
  let size = dual * limits.budget;
  for (const [group, { min, max }] of ranges) {
    const extra = dualOf(group) - dual;
    if (extra !== 0) bound += extra * (extra > 0 ? max : min);
  }
  for (const one of responses) {
    const own = dualOf(one.of.terms.group);
    const count = one.bestAt(own);
    bound += one.net(count, own);
    // The gain of one unit among very many has few digits, so the count may be slightly off its best.
    size += one.gain(0, count) * (1 + (1e-10 * count) ** 2) + own * count * one.of.terms.cost;
  }
  return { bound: bound + 1e-11 * size, dualOf };
}
