import type { Note } from '../../notes.js';
import { complete } from '../../work.js';
import type { Model, ModelPart, Outcome, Units } from '../objective.js';
import { KERNELS } from '../shared/kernel-names.js';
import { MixKernel, type PlacedPart } from './kernel.js';
import { kernelOracle, mixOracle, replay, viewFor } from './oracle.js';

/** The core's host answers for one kernel, so all parts that call back become one. */
function withOneCallback(parts: PlacedPart[]): PlacedPart[] {
  const calling = parts.filter(({ model }) => model.kernel === 'callbacks');
  if (calling.length < 2) return parts;
  const model = { kernel: 'callbacks', parameters: [], createKernel: () => new MixKernel(calling) };
  return [...parts.filter((part) => !calling.includes(part)), { ...calling[0], model, weight: 1 }];
}

/** assembly/objectives/mix.ts reads these. A part's own may be a whole reference, so they are not spread. */
function parametersOf(parts: PlacedPart[], screens: boolean): Float64Array {
  const pieces = parts.flatMap(({ model: { kernel, parameters }, weight, width, offset, varies }) => [
    [KERNELS.indexOf(kernel), weight, width, offset, Number(varies), parameters.length],
    parameters,
  ]);
  const all = new Float64Array(pieces.reduce((length, piece) => length + piece.length, 2));
  all.set([parts.length, Number(screens)]);
  let at = 2;
  for (const piece of pieces) {
    all.set(piece, at);
    at += piece.length;
  }
  return all;
}

export function mixModel(given: PlacedPart[], screens: boolean): Model {
  const parts = withOneCallback(given);
  const models = parts.map(({ model }) => model);
  const ceiling = (units: number): number =>
    parts.reduce((sum, { model, weight }) => sum + weight * (model.ceiling?.(units) as number), 0);
  // A callback knows an item by its index, which an oracle is not told.
  const hasOracle = models.some((model) => model.createOracle) && models.every(({ kernel }) => kernel !== 'callbacks');
  return {
    kernel: 'mix',
    parameters: parametersOf(parts, screens),
    parts,
    createKernel: () => new MixKernel(parts),
    ceiling: models.every((model) => model.ceiling) ? ceiling : undefined,
    review: (outcome) => review(parts, outcome),
    createOracle: hasOracle ? (view) => mixOracle(parts, view) : undefined,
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
      return complete(replay(oracle, steps)).reduce((sum, gain) => sum + gain, 0);
    },
  };
}
