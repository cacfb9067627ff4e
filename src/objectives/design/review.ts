// What a design leaves unknown.
import type { Note } from '../../notes.js';
import type { Outcome } from '../definition.js';
import { roundingNotes } from '../shared/rounding.js';
import { columnScales, Span } from './rank.js';
import { totalVariance } from './variance.js';

export interface Regression {
  width: number;
  prior: number;
  noise: number;
  criterion: 'A' | 'D';
}

/** A review cannot be paused, so it starts nothing of more than this many multiplications: under a second. */
const MOST_WORK = 3e8;

export function reviewDesign(model: Regression, outcome: Outcome): { notes: Note[]; facts?: Record<string, number> } {
  const variance = varianceLeft(model, outcome);
  const notes = [...roundingNotes(model.prior / model.noise, outcome), ...fitNotes(model.width, outcome)];
  return variance === undefined ? { notes } : { notes, facts: { variance } };
}

function varianceLeft({ width, prior, noise, criterion }: Regression, outcome: Outcome): number | undefined {
  const runs = [...outcome.start, ...outcome.chosen];
  const work = runs.length * width * Math.min(runs.length, width);
  if (work <= MOST_WORK) return totalVariance(runs, width, prior, noise);
  // The A value is the fall in variance. The difference is second best, as it loses digits under a vague prior.
  return criterion === 'A' && outcome.start.length === 0 ? Math.max(prior * width - outcome.value, 0) : undefined;
}

function fitNotes(width: number, { start, chosen, pool }: Outcome): Note[] {
  const runs = [...start, ...chosen].map(({ numbers }) => numbers);
  const candidates = [...start.map(({ numbers }) => numbers), ...pool];
  // Too few rows need no arithmetic. Their number is also all that is known of a model too wide to factor.
  let [ofRuns, ofCandidates] = [runs.length, candidates.length];
  const factors = ofCandidates >= width && 2 * width ** 3 <= MOST_WORK;
  if (factors) {
    const span = new Span(columnScales(candidates, width));
    ofRuns = span.extend(runs);
    ofCandidates = span.extend(candidates);
  }
  if (ofRuns >= width) return [];

  const most = (rank: number): string => `${factors ? 'only' : 'at most'} ${rank} of the model's ${width} dimensions`;
  const shortfall = width - ofRuns;
  if (ofCandidates < width) {
    const kept = `the ${pool.length} candidates that were kept${start.length > 0 ? ', with the start,' : ''}`;
    const message = `no design fits the model without the prior: ${kept} span ${most(ofCandidates)}; add other candidates, or drop regressors`;
    return [{ code: 'candidates-cannot-fit', message, shortfall }];
  }
  const units = [...start, ...chosen].reduce((sum, { count }) => sum + count, 0);
  const option = units < width ? 'budget' : 'prior';
  const advice = option === 'budget' ? `it takes at least ${width} runs` : 'a larger prior trusts it less';
  const message = `the design cannot fit the model without the prior: its runs span ${most(ofRuns)}${factors ? ', though the candidates span them all' : ''}; ${advice}`;
  return [{ code: 'design-needs-prior', message, option, shortfall }];
}
