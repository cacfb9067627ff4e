// An item of a mix is its parts' numbers, side by side. Parts that read the same vector share one copy of it.
import type { Definition, Encoder, Model, Retained } from '../definition.js';
import { NumberList } from '../shared/number-list.js';
import { VectorEncoder } from '../shared/vectors.js';
import { mixModel, numbersIn, type Slot } from './model.js';

export interface Summand<T> {
  readonly objective: Definition<T>;
  readonly weight: number;
}

interface Member<T> extends Summand<T> {
  readonly encoder: Encoder<T>;
  slot: Slot;
  /** An earlier part writes its numbers. */
  shares: boolean;
}

const NO_NUMBERS: Slot = { offset: 0, width: 0, varies: false };

export class MixEncoder<T> implements Encoder<T> {
  width: number | undefined;
  private members: Member<T>[] = [];
  /** Those whose width is fixed come first. */
  private inWritingOrder: Member<T>[] = [];

  constructor(
    private readonly summands: readonly Summand<T>[],
    widths?: readonly number[],
  ) {
    this.open(widths);
  }

  get widths(): number[] {
    return this.members.map(({ encoder }) => encoder.width ?? 0);
  }

  private open(widths?: readonly number[]): void {
    this.width = undefined;
    this.members = this.summands.map((summand, place) => {
      return { ...summand, encoder: summand.objective.createEncoder(widths?.[place]), slot: NO_NUMBERS, shares: false };
    });
    if (this.members.every(({ encoder }) => encoder.width !== undefined)) this.layOut();
  }

  private layOut(): void {
    const fixed = this.members.filter(({ encoder, objective }) => encoder.width || objective.callsBack);
    const varying = this.members.filter((member) => !fixed.includes(member));
    let offset = 0;
    for (const member of fixed) {
      const { encoder } = member;
      const first = fixed.find((other) => encoder instanceof VectorEncoder && encoder.readsAs(other.encoder)) ?? member;
      member.shares = first !== member;
      member.slot = member.shares ? first.slot : { offset, width: encoder.width as number, varies: false };
      if (!member.shares) offset += member.slot.width;
    }
    for (const [place, member] of varying.entries())
      member.slot = { offset: offset + 2 * place, width: 0, varies: true };
    this.inWritingOrder = [...fixed, ...varying];
    this.width = varying.length > 0 ? 0 : offset;
  }

  encode(item: T, position: number, out: NumberList, stored?: readonly number[]): void {
    const start = out.length;
    const isFirst = this.width === undefined;
    try {
      if (isFirst) this.learnWidths(item, position);
      this.write(item, position, out, stored);
    } catch (error) {
      out.length = start;
      if (isFirst) this.open();
      throw error;
    }
  }

  private learnWidths(item: T, position: number): void {
    for (const { encoder } of this.members) {
      if (encoder.width === undefined) encoder.encode(item, position, new NumberList());
    }
    this.layOut();
  }

  private write(item: T, position: number, out: NumberList, stored?: readonly number[]): void {
    const start = out.length;
    const last = this.inWritingOrder[this.inWritingOrder.length - 1].slot;
    let storedAt = 0;
    for (const { encoder, slot, shares } of this.inWritingOrder) {
      while (slot.varies && out.length < start + last.offset + 2) out.push(0);
      const from = out.length;
      // Only a score stores anything, and that is one number.
      encoder.encode(item, position, out, encoder.toStore && stored?.slice(storedAt, ++storedAt));
      // A part that shares still checks the vector by its own rules.
      if (shares) out.length = from;
      if (!slot.varies) continue;
      out.data[start + slot.offset] = from - start;
      out.data[start + slot.offset + 1] = out.length - from;
    }
  }

  toStore(numbers: Float64Array): number[] {
    return this.inWritingOrder.flatMap(({ encoder, slot }) => encoder.toStore?.(numbersIn(slot, numbers)) ?? []);
  }

  rawMinimum(columns: number, rowsAreVectors?: boolean): number | undefined {
    let minimum = Number.NEGATIVE_INFINITY;
    for (const { encoder } of this.members)
      minimum = Math.max(minimum, encoder.rawMinimum?.(columns, rowsAreVectors) ?? Number.NaN);
    return columns === this.width && !Number.isNaN(minimum) ? minimum : undefined;
  }

  prune(retained: Retained): void {
    for (const { encoder, slot } of this.members) {
      encoder.prune?.((from) => Array.from(retained(from), (numbers) => numbersIn(slot, numbers)));
    }
  }

  model(itemAt: (index: number) => T, all: Float64Array[] = []): Model {
    const parts = this.members.map(({ objective, encoder, weight, slot }) => {
      const numbersOf = (numbers: Float64Array): Float64Array => numbersIn(slot, numbers);
      const model = encoder.model(itemAt, objective.needsAll ? all.map(numbersOf) : undefined);
      return { ...slot, weight, numbersOf, model };
    });
    return mixModel(parts);
  }
}
