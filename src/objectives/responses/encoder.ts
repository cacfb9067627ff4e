import { describe, itemError } from '../../errors.js';
import type { Encoder, Model, Retained } from '../definition.js';
import type { Target } from '../reach/item.js';
import { NameKeys } from '../reach/name-keys.js';
import { targetsOf } from '../reach/targets.js';
import { isList, isWithin, LARGEST, NOT_NEGATIVE } from '../shared/checks.js';
import { encodeCurve, type Refusal } from '../shared/curve.js';
import { copyNumbers, NumberList } from '../shared/number-list.js';

interface Given {
  targets: ArrayLike<Target> | ReadonlySet<Target>;
  amounts?: ArrayLike<number>;
}

export interface CurveSource {
  /** What stands for the target from here on. Undefined if it has no curve. */
  idOf(target: Target): Target | undefined;
  curveOf(id: Target): unknown;
  /** Whether `curveOf` gives a curve's numbers. */
  isEncoded: boolean;
}

export function curveNumbers(curve: unknown, refuse: Refusal): Float64Array {
  const numbers = new NumberList();
  encodeCurve(curve, numbers, refuse);
  return copyNumbers(numbers.data.subarray(0, numbers.length));
}

/** An item carries its targets' curves, so that a stream may have any number of targets. They get keys as in `reach`. */
export class ResponsesEncoder implements Encoder<Given> {
  readonly width = 0;
  private readonly names = new NameKeys<Target>();

  constructor(
    private readonly source: CurveSource,
    readonly model: () => Model,
  ) {}

  encode(item: Given, position: number, out: NumberList): void {
    const amounts = amountsOf(item, position, this.source);
    const { size } = amounts;
    const start = out.length;
    let [at, end, curveStart] = [start, start + 3 * size, 0];
    let last: unknown;
    for (const [target, amount] of amounts) {
      const curve = this.source.curveOf(target);
      if (at === start || curve !== last) {
        const refuse: Refusal = (field, expected, found) =>
          itemError(position, `for target ${describe(target)}, ${field}`, expected, found);
        const numbers = this.source.isEncoded ? (curve as Float64Array) : curveNumbers(curve, refuse);
        out.reserve(end - start + 1 + numbers.length).set(numbers, end + 1);
        out.data[end] = numbers.length;
        [last, curveStart, end] = [curve, end + 1 - start, end + 1 + numbers.length];
      }
      out.data[at] = amount;
      out.data[at + size] = typeof target === 'number' && target >= 0 ? target : this.names.keyOf(target, position);
      out.data[at++ + 2 * size] = curveStart;
    }
    out.length = end;
    out.push(size);
  }

  prune(retained: Retained): void {
    const keysIn = (numbers: Float64Array, size: number): Float64Array => numbers.subarray(size, 2 * size);
    this.names.prune(
      (from) => Array.from(retained(from), (numbers) => keysIn(numbers, numbers[numbers.length - 1])),
      1,
    );
  }
}

/** A target that comes twice gets the sum, and one that gets nothing is left out. */
function amountsOf(item: Given, position: number, { idOf }: CurveSource): Map<Target, number> {
  const targets = targetsOf(item, position);
  const { amounts } = item;
  if (amounts !== undefined && !(isList(amounts) && amounts.length === targets.length)) {
    throw itemError(position, 'amounts', `an array of ${targets.length}, one for each target`, amounts);
  }
  const sums = new Map<Target, number>();
  for (let at = 0; at < targets.length; at++) {
    const target = targets[at] as Target;
    const amount = amounts ? amounts[at] : 1;
    if (typeof target !== 'string' && !Number.isFinite(target)) {
      throw itemError(position, `targets[${at}]`, 'a string or a number', target, at);
    }
    if (!isWithin(amount, 0, LARGEST)) throw itemError(position, `amounts[${at}]`, NOT_NEGATIVE, amount, at);
    const id = idOf(target);
    if (id === undefined) throw itemError(position, `targets[${at}]`, 'a target that has a curve', target, at);
    if (amount > 0) sums.set(id, amount + (sums.get(id) ?? 0));
  }
  return sums;
}
