// A host for the five calls of allot.wasm. The numbers and offsets are those of allot.h, and none comes from the source.
import { readFileSync } from 'node:fs';
import { design, diversity, facility, features, maximize, reach } from 'allot';

const compiled = new WebAssembly.Module(readFileSync(new URL('../../dist/allot.wasm', import.meta.url)));

const OBJECTIVES = {
  features: { number: 1, option: 'concave', variants: ['sqrt', 'log1p', 'saturate'] },
  reach: { number: 2, variants: [] },
  facility: { number: 3, option: 'similarity', variants: ['cosine', 'rbf', 'precomputed'] },
  diversity: { number: 4, option: 'kernel', variants: ['cosine', 'rbf', 'linear'] },
  design: { number: 5, option: 'criterion', variants: ['A', 'D'] },
};

const OPTIONS = {
  wholes: ['objective', 'variant', 'width', 'referenceRows', 'reference', 'weightCount', 'weights', 'referenceFormat'],
  doubles: ['budget', 'cap', 'effort', 'noise', 'bandwidth', 'prior', 'reserved', 'alsoReserved'],
};
const ROWS = {
  wholes: ['count', 'format', 'values', 'starts', 'keys', 'caps', 'costs', 'ids'],
  doubles: ['reserved', 'alsoReserved'],
};

export class Host {
  constructor() {
    const unused = () => {
      throw new Error('the five calls have used an import of the module "host"');
    };
    const imports = { math: Math, host: new Proxy({}, { get: () => unused }) };
    this.core = new WebAssembly.Instance(compiled, imports).exports;
  }

  get bytes() {
    return this.core.memory.buffer.byteLength;
  }

  textAt(pointer) {
    const bytes = new Uint8Array(this.core.memory.buffer, pointer);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  get error() {
    return this.textAt(this.core.allotError());
  }

  /** A field is a number, or a typed array that it points to. All blocks are overwritten and freed after the call. */
  withStruct({ wholes, doubles }, fields, call) {
    const blocks = [];
    const write = ({ buffer, byteOffset, byteLength }) => {
      const pointer = this.core.allocate(byteLength);
      new Uint8Array(this.core.memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), pointer);
      blocks.push([pointer, byteLength]);
      return pointer;
    };
    const struct = new Float64Array([0, 0, 0, 0, ...doubles.map((name) => fields[name] ?? 0)]);
    const given = wholes.map((name) => (ArrayBuffer.isView(fields[name]) ? write(fields[name]) : (fields[name] ?? 0)));
    new Uint32Array(struct.buffer).set(given);
    const outcome = call(write(struct));
    for (const [pointer, length] of blocks) {
      new Uint8Array(this.core.memory.buffer, pointer, length).fill(255);
      this.core.free(pointer);
    }
    return outcome;
  }

  open(options) {
    return this.withStruct(OPTIONS, options, (pointer) => this.core.allotOpen(pointer));
  }

  feed(run, rows) {
    return this.withStruct(ROWS, rows, (pointer) => this.core.allotFeed(run, pointer));
  }

  solve(run) {
    const result = this.core.allotSolve(run);
    const view = new DataView(this.core.memory.buffer);
    const [value, bound, spent] = [0, 8, 16].map((at) => view.getFloat64(result + at, true));
    const [count, first, note] = [24, 28, 32].map((at) => view.getUint32(result + at, true));
    const picks = Array.from({ length: count }, (_, place) => first + 24 * place).map((at) => ({
      id: view.getBigUint64(at, true),
      count: view.getFloat64(at + 8, true),
      gain: view.getFloat64(at + 16, true),
    }));
    return { value, bound, spent, picks, note: note && this.textAt(note) };
  }
}

// A job is { name, settings, items, budget, cap, effort, caps, costs }, with the library's names for the objective.

export function optionsOf({ name, settings = {}, items, budget, cap, effort }) {
  const { number, option, variants } = OBJECTIVES[name];
  const { reference, weights, noise, bandwidth, prior } = settings;
  return {
    ...{ objective: number, variant: Math.max(variants.indexOf(settings[option]), 0), width: items[0].length },
    ...(reference && {
      reference: new Float64Array(reference.flatMap((row) => [...row])),
      referenceRows: reference.length,
    }),
    ...(weights && { weights: new Float64Array(weights), weightCount: weights.length }),
    ...{ budget, cap, effort, noise, bandwidth, prior },
  };
}

export function rowsOf({ items: all, caps, costs }, from = 0, to = all.length) {
  const items = all.slice(from, to);
  const column = (list) => list && new Float64Array(list.slice(from, to));
  const terms = { count: items.length, caps: column(caps), costs: column(costs) };
  if (all[0].length > 0) {
    const isNarrow = all[0] instanceof Float32Array;
    const values = new (isNarrow ? Float32Array : Float64Array)(items.length * all[0].length);
    for (const [row, item] of items.entries()) values.set(item, row * item.length);
    return { ...terms, values, format: Number(isNarrow) };
  }
  const keys = items.map((item) => item.targets ?? item.indices);
  const values = items.map((item) => item.probabilities ?? item.values);
  const starts = new Uint32Array(items.length + 1);
  for (const [row, { length }] of keys.entries()) starts[row + 1] = starts[row] + length;
  return { ...terms, starts, keys: new Uint32Array(keys.flat()), values: values[0] && new Float64Array(values.flat()) };
}

export function hostResult(job, rowsInCall = 1000, host = new Host()) {
  const run = host.open(optionsOf(job));
  for (let from = 0; from < job.items.length && !host.error; from += rowsInCall)
    host.feed(run, rowsOf(job, from, from + rowsInCall));
  if (host.error) throw new Error(host.error);
  const result = host.solve(run);
  host.core.allotClose(run);
  return result;
}

export function libraryResult({ name, settings, items, budget, cap, effort, caps, costs }) {
  const byIndex = (list) => list && ((_, index) => list[index]);
  const options = {
    objective: { design, diversity, facility, features, reach }[name](settings),
    budget,
    cap: byIndex(caps) ?? cap,
    cost: byIndex(costs),
    effort,
  };
  const { value, upperBound, spent, allocation } = maximize(items, options);
  const picks = allocation.map(({ index, count, gain }) => ({ id: BigInt(index), count, gain }));
  return { value, bound: upperBound ?? Number.POSITIVE_INFINITY, spent, picks };
}
