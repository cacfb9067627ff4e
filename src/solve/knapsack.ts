// Where items do not interact, dynamic programming finds what greedy misses: which few large blocks fit together.
// Only counts that the duals leave in doubt are tried: the "core" of Balas and Zemel (Operations Research, 1980).
import { exceeds } from '../problem/amounts.js';
import { type Limits, mostOn } from '../problem/limits.js';
import type { Work } from '../work.js';
import type { MoneyDuals, Response } from './separable.js';
import type { Candidate, Share } from './shares.js';

/** Partial plans are told apart by this many cells of spend, so up to this budget whole costs give the optimum. */
const CELLS = 1024;
/** A closer look has up to this many, as far as its work allows. */
const MOST_CELLS = 16_384;
/** An item with at most this many counts has all of them tried. Any other gets a grid of `GRID`. */
const ALL_COUNTS = 256;
const GRID = 48;
const MOST_ITEMS = 256;

/** A choice for some items. `regret` is how far it falls short of what the duals promise for them. */
interface Choice {
  spent: number;
  value: number;
  regret: number;
  share?: Share;
  parts?: [Choice, Choice];
}

const NOTHING: Choice = { spent: 0, value: 0, regret: 0 };

export interface Core {
  responses: Response[];
  relaxation: MoneyDuals;
  limits: Limits;
  minRate: number;
  /** For a closer look: about how many pairs of choices it may try. */
  work: number;
}

/** The limits on a plan's spend, the most regret that it may have, and the cells that plans are sorted into. */
interface Frame {
  least: number;
  most: number;
  gap: number;
  cells: number;
}

/** The best counts near `current`, which is worth `net`. Undefined if a closer look would take too long. */
export function* knapsack(core: Core, current: ReadonlyMap<Candidate, number>, net: number): Work<Share[] | undefined> {
  const { responses, relaxation, limits, minRate, work } = core;
  const gap = (relaxation.bound - net) * (1 + 1e-9);
  const menus: { group: string | null; choices: Choice[]; doubt: number }[] = [];
  for (const response of responses) {
    const held = current.get(response.of) ?? 0;
    const choices = choicesOf(response, held, relaxation.dualOf(response.of.terms.group), gap);
    const doubt = choices.slice(1).reduce((least, { regret }) => Math.min(least, regret), Number.MAX_VALUE);
    if (held > 0 || choices.length > 1) menus.push({ group: response.of.terms.group, choices, doubt });
    if (menus.length % 64 === 63) yield;
  }
  menus.sort((first, second) => first.doubt - second.doubt);
  for (const menu of menus.slice(MOST_ITEMS)) menu.choices.length = 1;

  // An item's choices meet every cell once, and each further group's cells meet every cell.
  const allChoices = menus.reduce((sum, { choices }) => sum + choices.length, 1);
  const groups = new Set(menus.map(({ group }) => group)).size;
  const affordable = Math.min(work / allChoices, groups > 1 ? Math.sqrt(work / (groups - 1)) : MOST_CELLS, MOST_CELLS);
  if (work > 0 && affordable < 2 * CELLS) return undefined;
  const cells = Math.max(CELLS, Math.floor(affordable));

  const byGroup = new Map<string | null, Choice[]>();
  // The settled items come first, while there is only one plan to extend.
  for (const { group, choices } of menus.reverse()) {
    const most = mostOn(limits, group);
    const least = limits.minimums.get(group as string) ?? 0;
    byGroup.set(group, combine(byGroup.get(group) ?? [NOTHING], choices, { least, most, gap, cells }));
    yield;
  }
  let plans = [NOTHING];
  for (const [group, choices] of byGroup) {
    const least = limits.minimums.get(group as string) ?? 0;
    const enough = choices.filter(({ spent }) => !exceeds(least, spent));
    // A group that has its own dual also loses by what it leaves between its spend and the limit that binds.
    const extra = relaxation.dualOf(group) - relaxation.dualOf(null);
    const limit = extra > 0 ? mostOn(limits, group) : least;
    const charged = enough.map((choice) => ({ ...choice, regret: choice.regret + extra * (limit - choice.spent) }));
    plans = combine(plans, charged, { least: 0, most: limits.budget, gap, cells });
    yield;
  }
  const netOf = ({ value, spent }: Choice): number => value - minRate * spent;
  return sharesIn(plans.reduce((best, plan) => (netOf(plan) > netOf(best) ? plan : best), plans[0] ?? NOTHING));
}

/** The count held comes first. */
function choicesOf(response: Response, held: number, dual: number, gap: number): Choice[] {
  const { least, most, of } = response;
  const best = response.bestAt(dual);
  const bestNet = response.net(best, dual);
  const counts = new Set([held, best, least]);
  // Each unit above the floor loses at least this.
  const reach = dual > response.steepest ? gap / ((dual - response.steepest) * of.terms.cost) : most;
  const span = Math.min(most - least, Math.floor(reach));
  const points = span <= ALL_COUNTS ? span : GRID;
  for (let point = 1; point <= points; point++) counts.add(least + Math.round((span * point) / points));
  for (let step = 1; points < span && step < span; step = Math.ceil(1.7 * step)) {
    for (const count of [held - step, held + step, best - step, best + step]) counts.add(count);
  }
  for (let corner = least, left = GRID; points < span && left > 0; left--) {
    const before = corner;
    corner = response.cornerAfter(before);
    if (corner > before + 1) counts.add(corner).add(corner + 1);
  }
  const choices: Choice[] = [];
  for (const count of counts) {
    if (count < least || count > most) continue;
    const [spent, value] = [count * of.terms.cost, response.gain(0, count)];
    const regret = bestNet - (value - dual * spent);
    if (regret <= gap || count === held) choices.push({ spent, value, regret, share: { of, count } });
  }
  return choices;
}

/** Every pair that fits, thinned to the least regret in each cell of spend. */
function combine(plans: Choice[], choices: Choice[], { least, most, gap, cells }: Frame): Choice[] {
  const joined = (plan: Choice, choice: Choice): Choice => ({
    spent: plan.spent + choice.spent,
    value: plan.value + choice.value,
    regret: plan.regret + choice.regret,
    parts: [plan, choice],
  });
  if (plans.length === 1 && choices.length === 1)
    return [joined(plans[0], choices[0])].filter(({ spent }) => !exceeds(spent, most));
  const ends = (list: Choice[], end: typeof Math.min): number => end(...list.map(({ spent }) => spent));
  const lowest = ends(plans, Math.min) + ends(choices, Math.min);
  const width = (Math.min(most, ends(plans, Math.max) + ends(choices, Math.max)) - lowest) / cells;
  const regrets = new Float64Array(cells + 2).fill(Number.POSITIVE_INFINITY);
  const pairs = new Int32Array(cells + 2);
  const sorted = choices.toSorted((first, second) => first.regret - second.regret);
  for (const [place, plan] of plans.entries()) {
    for (let at = 0; at < sorted.length && (plan.regret + sorted[at].regret <= gap || at === 0); at++) {
      const spent = plan.spent + sorted[at].spent;
      if (spent > most && exceeds(spent, most)) continue;
      // A plan that falls short of the minimum must not push out one that meets it, so they never share a cell.
      const shift = spent >= least || !exceeds(least, spent) ? 1 : 0;
      const cell = shift + (width > 0 ? Math.min(Math.round((spent - lowest) / width), cells) : 0);
      if (plan.regret + sorted[at].regret >= regrets[cell]) continue;
      regrets[cell] = plan.regret + sorted[at].regret;
      pairs[cell] = place * sorted.length + at;
    }
  }
  const combined: Choice[] = [];
  for (const [cell, regret] of regrets.entries()) {
    if (regret === Number.POSITIVE_INFINITY) continue;
    combined.push(joined(plans[Math.floor(pairs[cell] / sorted.length)], sorted[pairs[cell] % sorted.length]));
  }
  return combined;
}

function sharesIn(plan: Choice): Share[] {
  const shares: Share[] = [];
  for (const open = [plan]; open.length > 0; ) {
    const { share, parts = [] } = open.pop() as Choice;
    if (share?.count) shares.push(share);
    open.push(...parts);
  }
  return shares;
}
