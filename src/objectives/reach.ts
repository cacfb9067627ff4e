import { checksum } from '../checksum.js';
import { describe, itemError, optionError } from '../errors.js';
import type { Definition, Encoded, Encoder, Kernel, Model, Objective } from './objective.js';
import { isList, isWithin, LARGEST, NOT_NEGATIVE } from './shared/checks.js';
import { type Column, KeyedTable, type Row } from './shared/keyed-table.js';
import { NameKeys } from './shared/name-keys.js';
import type { NumberList } from './shared/number-list.js';

export type Target = string | number;

export interface ReachItem {
  targets: ArrayLike<Target> | ReadonlySet<Target>;
  /** For each target, the chance that one unit reaches it. 1 by default. */
  probabilities?: ArrayLike<number>;
}

export interface ReachOptions {
  /** What each target is worth. A target that is not listed is worth 1. */
  weights?: ReadonlyMap<Target, number> | Record<string, number> | ArrayLike<number> | ((target: Target) => number);
}

/**
 * The expected weight of the targets reached at least once, where each unit of an item is one more independent
 * chance at each of its targets. Without probabilities this is maximum coverage.
 *
 * @example
 * const radio = { targets: ['ann', 'bob'], probabilities: [0.2, 0.1] };
 * const posters = { targets: ['bob', 'cy'], probabilities: [0.3, 0.3] };
 * maximize([radio, posters], { objective: reach(), budget: 10 });
 */
export function reach({ weights }: ReachOptions = {}): Objective<ReachItem> {
  const table = typeof weights === 'function' || weights === undefined ? undefined : weightTable(weights);
  const keyOf = weights instanceof Map ? (target: Target): Target => target : String;
  const weightOf = table ? (target: Target): number => table.get(keyOf(target)) ?? 1 : (weights as WeightOf);
  const definition: Definition<ReachItem> = {
    name: 'reach',
    cap: Number.POSITIVE_INFINITY,
    gamma: 1,
    settings: () => ({ weights: table ? fingerprint(table) : weightOf ? 'a function' : null }),
    createEncoder: () => new EdgeEncoder(weightOf),
  };
  return definition;
}

type WeightOf = ((target: Target) => number) | undefined;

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

/** An edge is three numbers: the target's key, the probability and the target's weight. */
const EDGE = 3;

/** A target that is a number ≥ 0 is its own key. Any other is a name, and gets a negative key while it is in use. */
class EdgeEncoder implements Encoder<ReachItem> {
  readonly width = 0;
  private readonly names = new NameKeys<Target>();

  constructor(private readonly weightOf: WeightOf) {}

  encode(item: ReachItem, position: number, out: NumberList): void {
    const targets = item?.targets instanceof Set ? [...item.targets] : item?.targets;
    if (!isList(targets)) throw itemError(position, 'targets', 'an array of strings or numbers', targets);
    const { length } = targets;
    const { probabilities } = item;
    if (probabilities !== undefined && !(isList(probabilities) && probabilities.length === length)) {
      throw itemError(position, 'probabilities', `an array of ${length}, one for each target`, probabilities);
    }

    const { weightOf } = this;
    const data = out.reserve(EDGE * length);
    for (let edge = 0, at = out.length; edge < length; edge++, at += EDGE) {
      const target = targets[edge] as Target;
      // Adding 0 turns −0 into 0.
      data[at] = typeof target === 'number' && target >= 0 ? target + 0 : this.keyOfName(target, position, edge);
      const probability = probabilities ? probabilities[edge] : 1;
      if (!isWithin(probability, 0, 1)) {
        throw itemError(position, `probabilities[${edge}]`, 'a probability from 0 to 1', probability, edge);
      }
      data[at + 1] = probability;
      const weight = weightOf ? weightOf(target) : 1;
      if (!isWithin(weight, 0, LARGEST)) {
        throw itemError(position, `the weight of target ${describe(target)}`, NOT_NEGATIVE, weight, edge);
      }
      data[at + 2] = weight;
    }
    out.length += EDGE * length;
  }

  private keyOfName(name: Target, position: number, edge: number): number {
    if (typeof name === 'string' || Number.isFinite(name)) return this.names.keyOf(name);
    throw itemError(position, `targets[${edge}]`, 'a string or a number', name, edge);
  }

  prune(retained: () => Iterable<Float64Array>): void {
    this.names.prune(retained, EDGE);
  }

  model(): Model {
    return { kernel: 'reach', parameters: [], createKernel: () => new ReachKernel() };
  }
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
