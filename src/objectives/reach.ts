// Probabilistic coverage: the budget allocation of Alon, Gamzu and Tennenholtz, "Optimizing Budget Allocation Among
// Channels and Influencers" (2012), with one probability for all units on an edge. A gain costs O(edges · log count).
import { checksum } from '../checksum.js';
import { describe, optionError } from '../errors.js';
import { unreadOptions } from '../notes.js';
import type { Definition, Encoded, Kernel, Model, Objective } from './objective.js';
import { ReachAtLeastKernel } from './reach/at-least.js';
import { EDGE, EdgeEncoder, type ReachItem, type Target, type WeightOf } from './reach/encoder.js';
import { isWithin, LARGEST, NOT_NEGATIVE } from './shared/checks.js';
import { type Column, KeyedTable, type Row } from './shared/keyed-table.js';

export type { ReachItem, Target };

export interface ReachOptions {
  /** What each target is worth. A target that is not listed is worth 1. */
  weights?: ReadonlyMap<Target, number> | Record<string, number> | ArrayLike<number> | ((target: Target) => number);
  /** How often a target must be reached to count. 1 by default; above 1, γ is unknown. */
  atLeast?: number;
}

/** Memory for each target grows with `atLeast`, and the time of a gain with its square. */
const MOST_HITS = 32;

/**
 * The expected weight of the targets reached at least once, or `atLeast` times, where each unit of an item is one more
 * independent chance at each of its targets. Without probabilities this is maximum coverage.
 *
 * @example
 * const radio = { targets: ['ann', 'bob'], probabilities: [0.2, 0.1] };
 * const posters = { targets: ['bob', 'cy'], probabilities: [0.3, 0.3] };
 * maximize([radio, posters], { objective: reach(), budget: 10 });
 */
export function reach(options: ReachOptions = {}): Objective<ReachItem> {
  const { weights, atLeast = 1 } = options;
  if (!Number.isInteger(atLeast) || !isWithin(atLeast, 1, MOST_HITS)) {
    throw optionError('atLeast', `a whole number from 1 to ${MOST_HITS}`, atLeast);
  }
  const table = typeof weights === 'function' || weights === undefined ? undefined : weightTable(weights);
  const keyOf = weights instanceof Map ? (target: Target): Target => target : String;
  const weightOf = table ? (target: Target): number => table.get(keyOf(target)) ?? 1 : (weights as WeightOf);
  const model = (): Model =>
    atLeast === 1
      ? { kernel: 'reach', parameters: [], createKernel: () => new ReachKernel() }
      : { kernel: 'reachAtLeast', parameters: [atLeast], createKernel: () => new ReachAtLeastKernel(atLeast) };
  const definition: Definition<ReachItem> = {
    name: 'reach',
    cap: Number.POSITIVE_INFINITY,
    gamma: atLeast === 1 ? 1 : null,
    notes: unreadOptions('reach', options, ['weights', 'atLeast']),
    settings: () => ({
      weights: table ? fingerprint(table) : weightOf ? 'a function' : null,
      ...(atLeast > 1 && { atLeast }),
    }),
    createEncoder: () => new EdgeEncoder(weightOf, model),
  };
  return definition;
}

function weightTable(weights: object): Map<Target, number> {
  if (typeof weights !== 'object' || weights === null) {
    throw optionError('weights', 'a Map, an object, an array or a function', weights);
  }
  const table = new Map<Target, number>(weights instanceof Map ? weights : Object.entries(weights));
  for (const [target, weight] of table) {
    if (isWithin(weight, 0, LARGEST)) continue;
    throw optionError('weights', `${NOT_NEGATIVE} for target ${describe(target)}`, weight);
  }
  return table;
}

function fingerprint(table: Map<Target, number>): string {
  const entries = Array.from(table, (entry) => JSON.stringify(entry));
  return checksum(entries.sort().join());
}

function either(first: number, second: number): number {
  return first + second * (1 - first);
}

/** 1 − (1 − p)^tries by doubling, which keeps its precision for the smallest p. */
function chanceIn(tries: number, probability: number): number {
  let chance = 0;
  let doubled = probability;
  for (let left = tries; left > 0; left = Math.floor(left / 2)) {
    if (left & 1) chance = either(chance, doubled);
    doubled = either(doubled, doubled);
  }
  return chance;
}

/** A state holds, for each target, the chance that it has been missed so far. */
class ReachKernel implements Kernel<Column> {
  private readonly missed = new KeyedTable(1);
  // The selected item, with repeated targets folded into one edge.
  private edges = 0;
  private readonly keys: number[] = [];
  private readonly chances: number[] = [];
  private readonly weights: number[] = [];
  private readonly rows: Row[] = [];

  createState(): Column {
    return this.missed.openColumn();
  }

  dropState(state: Column): void {
    this.missed.closeColumn(state);
  }

  select({ data, start, length }: Encoded): void {
    const { keys, chances, weights, rows } = this;
    // A short list is searched faster than a Map is built.
    const places = length > 32 * EDGE ? new Map<number, number>() : undefined;
    let edges = 0;
    for (let at = start; at < start + length; at += EDGE) {
      const key = data[at];
      let place = places ? (places.get(key) ?? edges) : 0;
      while (place < edges && keys[place] !== key) place++;
      if (place < edges) {
        chances[place] = either(chances[place], data[at + 1]);
        continue;
      }
      places?.set(key, edges);
      keys[edges] = key;
      chances[edges] = data[at + 1];
      weights[edges] = data[at + 2];
      rows[edges++] = this.missed.find(key);
    }
    this.edges = edges;
  }

  gain({ slot }: Column, _held: number, count: number): number {
    const { edges, chances, weights, rows } = this;
    let gain = 0;
    for (let edge = 0; edge < edges; edge++) {
      const chance = count === 1 ? chances[edge] : chanceIn(count, chances[edge]);
      gain += weights[edge] * chance * rows[edge].cells[slot];
    }
    return gain;
  }

  add(state: Column, _held: number, count: number): void {
    for (let edge = 0; edge < this.edges; edge++) {
      const missed = this.rows[edge].cells[state.slot] * (1 - chanceIn(count, this.chances[edge]));
      this.rows[edge] = this.missed.write(state, this.keys[edge], missed);
    }
  }
}
