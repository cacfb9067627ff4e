import { EDGE } from '../../../assembly/objectives/reach/edges.ts';
import { describe, itemError } from '../../errors.js';
import type { Encoder, Model, Retained } from '../definition.js';
import { isList, isWithin, LARGEST, NOT_NEGATIVE } from '../shared/checks.js';
import type { NumberList } from '../shared/number-list.js';
import type { ReachItem, Target } from './item.js';
import { NameKeys } from './name-keys.js';
import { targetsOf } from './targets.js';

export type WeightOf = ((target: Target) => number) | undefined;

/** A target that is a number ≥ 0 is its own key. Any other is a name, and gets a negative key while it is in use. */
export class EdgeEncoder implements Encoder<ReachItem> {
  readonly width = 0;
  private readonly names = new NameKeys<Target>();

  constructor(
    private readonly weightOf: WeightOf,
    readonly model: () => Model,
  ) {}

  encode(item: ReachItem, position: number, out: NumberList): void {
    const targets = targetsOf(item, position);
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
      if (probabilities && !isWithin(probability, 0, 1)) {
        throw itemError(position, `probabilities[${edge}]`, 'a probability from 0 to 1', probability, edge);
      }
      data[at + 1] = probability;
      const weight = weightOf ? weightOf(target) : 1;
      if (weightOf && !isWithin(weight, 0, LARGEST)) {
        throw itemError(position, `the weight of target ${describe(target)}`, NOT_NEGATIVE, weight, edge);
      }
      data[at + 2] = weight;
    }
    out.length += EDGE * length;
  }

  private keyOfName(name: Target, position: number, edge: number): number {
    if (typeof name === 'string' || Number.isFinite(name)) return this.names.keyOf(name, position);
    throw itemError(position, `targets[${edge}]`, 'a string or a number', name, edge);
  }

  prune(retained: Retained): void {
    this.names.prune(retained, EDGE);
  }
}
