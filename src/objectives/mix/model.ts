import { MIX, MixKernel, Part } from '../../../assembly/objectives/mix.ts';
import type { Callbacks } from '../../engine/host.js';
import type { Note } from '../../notes.js';
import { complete } from '../../work.js';
import type { Model, ModelPart, Outcome, Units } from '../definition.js';
import { callbackModel } from '../shared/callback-model.js';
import { kernelOracle, mixOracle, viewFor } from './oracle.js';

/** Where a part's numbers lie among an item's. */
export interface Slot {
  offset: number;
  width: number;
  /** Then the two numbers at `offset` say where the part's numbers start, and how many there are. */
  varies: boolean;
}

type PlacedPart = ModelPart & Slot;

export function numbersIn({ offset, width, varies }: Slot, all: Float64Array): Float64Array {
  const start = varies ? all[offset] : offset;
  return all.subarray(start, start + (varies ? all[offset + 1] : width));
}

function sumOfCallbacks(parts: ModelPart[]): Callbacks<unknown[]> {
  const all = parts.map(({ model }) => model.createCallbacks?.() as Callbacks);
  return {
    createState: () => all.map((one) => one.createState()),
    select(index) {
      for (const one of all) one.select(index);
    },
    gain: (states, held, count) =>
      all.reduce((sum, one, at) => sum + parts[at].weight * one.gain(states[at], held, count), 0),
    add(states, held, count) {
      for (const [at, one] of all.entries()) one.add(states[at], held, count);
    },
  };
}

/** The core's host answers for one kernel, so all parts that call back become one. */
function withOneCallback(parts: PlacedPart[]): PlacedPart[] {
  const calling = parts.filter(({ model }) => model.createCallbacks);
  if (calling.length < 2) return parts;
  const model = callbackModel(() => sumOfCallbacks(calling));
  return [...parts.filter((part) => !calling.includes(part)), { ...calling[0], model, weight: 1 }];
}

/** As assembly/objectives/registry.ts reads them. A part's own may be a whole reference, so they are not spread. */
function parametersOf(parts: PlacedPart[]): Float64Array {
  const pieces = parts.flatMap(({ model: { kind, parameters }, weight, width, offset, varies }) => [
    [kind, weight, width, offset, Number(varies), parameters.length],
    parameters,
  ]);
  const all = new Float64Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    all.set(piece, at);
    at += piece.length;
  }
  return all;
}

export function mixModel(given: PlacedPart[]): Model {
  const parts = withOneCallback(given);
  const models = parts.map(({ model }) => model);
  const ceiling = (units: number): number =>
    parts.reduce((sum, { model, weight }) => sum + weight * (model.ceiling?.(units) as number), 0);
  const createCallbacks = models.find((model) => model.createCallbacks)?.createCallbacks;
  // A callback knows an item by its index, which an oracle is not told.
  const some = (has: (model: Model) => unknown): boolean => !createCallbacks && models.some(has);
  return {
    kind: MIX,
    get parameters(): Float64Array {
      return parametersOf(parts);
    },
    parts,
    createKernel: (host) =>
      new MixKernel(
        parts.map((part) => new Part(part.model.createKernel(host), part.weight, part.width, part.offset, part.varies)),
      ),
    createCallbacks,
    ceiling: models.every((model) => model.ceiling) ? ceiling : undefined,
    losesDigits: some((model) => model.losesDigits),
    review: (outcome) => review(parts, outcome),
    isHeavy: some((model) => model.isHeavy)
      ? (items, picks) => some((model) => model.isHeavy?.(items, picks))
      : undefined,
    createOracle: some((model) => model.createOracle) ? (view) => mixOracle(parts, view) : undefined,
  };
}

/** Facts are each part's own, without its weight. A name that is taken gets a number: `variance`, `variance2`. */
function review(parts: ModelPart[], outcome: Outcome): { notes: Note[]; facts?: Record<string, number> } {
  const notes: Note[] = [];
  const facts: Record<string, number> = {};
  for (const part of parts) {
    const found = part.model.review?.(outcomeFor(part, outcome));
    notes.push(...(found?.notes ?? []).filter(({ message }) => notes.every((note) => note.message !== message)));
    for (const [name, figure] of Object.entries(found?.facts ?? {})) {
      let free = name;
      for (let next = 2; free in facts; next++) free = `${name}${next}`;
      facts[free] = figure;
    }
  }
  return Object.keys(facts).length > 0 ? { notes, facts } : { notes };
}

function outcomeFor(part: ModelPart, outcome: Outcome): Outcome {
  const view = viewFor(part, outcome);
  const chosen = outcome.chosen.map(({ numbers, count }): Units => ({ numbers: part.numbersOf(numbers), count }));
  return {
    ...view,
    chosen,
    // It costs a replay, and few reviews ask.
    get value(): number {
      const oracle = kernelOracle(part.model, { pool: chosen.map(({ numbers }) => numbers), start: view.start });
      const steps = chosen.map(({ count }, place) => ({ place, count }));
      return complete(oracle.exactGains(steps)).reduce((sum, gain) => sum + gain, 0);
    },
  };
}
