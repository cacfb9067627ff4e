// A sum with weights of at least 0 keeps what all its terms have: it is monotone, and its DR ratio is at least their least.
import { optionError } from '../errors.js';
import { type Note, unreadOptions } from '../notes.js';
import type { Definition } from './definition.js';
import { MixEncoder, type Summand } from './mix/encoder.js';
import type { Objective } from './objective.js';
import { isWithin } from './shared/checks.js';

export interface MixPart<T> {
  objective: Objective<T>;
  /** 1 by default. At 0 the part is left out of the sum. */
  weight?: number;
}

interface MixDefinition<T> extends Definition<T> {
  /** With nested mixes multiplied out. */
  readonly summands: readonly Summand<T>[];
}

/** Times the largest value of any part, this stays finite. */
const LARGEST_WEIGHT = 1e40;
const WEIGHT = 'a number from 0 to 1e40';

/**
 * A weighted sum of objectives over the same items. Its default cap and its γ are the least of theirs.
 *
 * @example
 * const passages = [{ relevance: 0.9, row: [1, 0] }, { relevance: 0.8, row: [1, 0] }, { relevance: 0.7, row: [0, 1] }];
 * const objective = mix([
 *   { objective: score((passage) => passage.relevance) },
 *   { objective: diversity({ vector: (passage) => passage.row }), weight: 0.5 },
 * ]);
 * maximize(passages, { objective, budget: 2 }); // passages 0 and 2
 */
export function mix<T>(parts: readonly MixPart<T>[]): Objective<T> {
  if (!Array.isArray(parts)) throw optionError('parts', 'an array of { objective, weight }', parts);
  const summands = Array.from(parts, summandsOf<T>).flat();
  if (summands.length === 0) throw optionError('parts', 'a list with at least one weight above 0', parts);

  const objectives = summands.map(({ objective }) => objective);
  const gammas = objectives.map(({ gamma }) => gamma);
  const concave = objectives.every((objective) => objective.concave || objective.gamma === 1);
  const callsBack = objectives.some((objective) => objective.callsBack);
  const notesOf = (part: MixPart<T>): Note[] => [
    ...unreadOptions('a part of mix', part, ['objective', 'weight']),
    ...((part.objective as Definition<T>).notes ?? []),
  ];
  const definition: MixDefinition<T> = {
    name: 'mix',
    // A part at weight 0 counts here, so that the cap does not leap as a weight is turned down.
    cap: Math.min(...parts.map(({ objective }) => objective.cap)),
    gamma: gammas.includes(null) ? null : Math.min(...(gammas as number[])),
    concave,
    bestAlone: objectives.every((objective) => objective.bestAlone || objective.gamma === 1),
    separable: objectives.every((objective) => objective.separable),
    callsBack,
    needsAll: objectives.some((objective) => objective.needsAll),
    notes: parts.flatMap(notesOf),
    summands,
    settings: () => ({
      parts: JSON.stringify(summands.map(({ objective, weight }) => [objective.name, weight, objective.settings()])),
    }),
    createEncoder: (_width?: number, widths?: readonly number[]) => new MixEncoder(summands, widths),
  };
  return definition;
}

function summandsOf<T>(part: MixPart<T>, place: number): Summand<T>[] {
  const objective = part?.objective as Definition<T> | MixDefinition<T>;
  if (typeof objective?.createEncoder !== 'function') {
    throw optionError(`parts[${place}].objective`, 'the result of a call such as score(…) or features()', objective);
  }
  const { weight: outer = 1 } = part;
  if (!isWithin(outer, 0, LARGEST_WEIGHT)) throw optionError(`parts[${place}].weight`, WEIGHT, outer);
  const inner = 'summands' in objective ? objective.summands : [{ objective, weight: 1 }];
  return inner.flatMap((summand) => {
    const weight = outer * summand.weight;
    if (weight > LARGEST_WEIGHT) throw optionError(`parts[${place}].weight`, `${WEIGHT}, times those inside`, weight);
    return weight > 0 ? [{ ...summand, weight }] : [];
  });
}
