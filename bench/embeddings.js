// Embeddings at the size that people bring, on generated clustered rows, beside greedy and MMR in plain JavaScript.
import { diversity, facility, matrix, maximize, mix, score } from 'allot';
import { clusteredRows, coverage, dot, greedyRepresentatives, unit } from '../test/support/embeddings.js';
import { times } from '../test/support/random.js';
import { compareMethods, mmr } from './support/retrieval.js';
import { inNewProcess, percent, rounded, secondsOf } from './support/timing.js';
import { seeded } from './support/work.js';

const OBJECTIVES = { facility, diversity, 'rbf diversity': () => diversity({ kernel: 'rbf', bandwidth: 1.5 }) };
const rowsOf = (count, width) => clusteredRows(seeded(1), count, width);

function timed(task) {
  const before = performance.now();
  const outcome = task();
  return { outcome, seconds: (performance.now() - before) / 1000 };
}

export function firstCall(name, count, width, budget) {
  const data = new Float32Array(count * width);
  for (const [place, row] of rowsOf(count, width).entries()) data.set(row, place * width);
  const { outcome, seconds } = timed(() => maximize(matrix(data, width), { objective: OBJECTIVES[name](), budget }));
  const places = outcome.allocation.map(({ index }) => index);
  return { seconds, places, value: outcome.value, megabytes: process.resourceUsage().maxRSS >> 10 };
}

/** Greedy for cosine `diversity`, by an incremental Cholesky factor of all rows. Returns the value. */
function greedyVolume(rows, budget) {
  const units = rows.map(unit);
  const factors = rows.map(() => new Float64Array(budget));
  const variances = rows.map(() => 1);
  let value = 0;
  for (let step = 0; step < budget; step++) {
    const pick = variances.indexOf(Math.max(...variances));
    const own = factors[pick].slice(0, step);
    const pivot = Math.sqrt(1 + variances[pick]);
    value += Math.log1p(variances[pick]);
    for (const [row, factor] of factors.entries()) {
      factor[step] = (dot(units[pick], units[row]) - dot(own, factor)) / pivot;
      variances[row] -= factor[step] ** 2;
    }
    variances[pick] = Number.NEGATIVE_INFINITY;
  }
  return value;
}

function besideGreedy(name, rows, { places, value, seconds }, budget) {
  const peer = timed(() => (name === 'facility' ? greedyRepresentatives : greedyVolume)(rows, budget));
  const speed = { "of greedy's time": rounded(seconds / peer.seconds) };
  if (name !== 'facility') return { ...speed, '% of greedy': percent(value, peer.outcome) };
  // The rows come in random order, so the first are a random choice.
  const [own, greedy, chance] = [places, peer.outcome, times(budget, (at) => at)].map((some) => coverage(rows, some));
  return { ...speed, '% of greedy': percent(own, greedy), '% of its lead': percent(own - chance, greedy - chance) };
}

function largeJobs() {
  const table = {};
  for (const [name, count, width, budget, hasPeer] of [
    ['facility', 10_000, 100, 1000, true],
    ['facility', 20_000, 100, 2000],
    ['facility', 100_000, 100, 10_000],
    ['diversity', 5000, 768, 1000, true],
    ['diversity', 20_000, 768, 2000],
    ['rbf diversity', 20_000, 100, 2000],
  ]) {
    const call = inNewProcess(import.meta.url, 'firstCall', name, count, width, budget);
    table[`${name}, ${budget} of ${count} × ${width}`] = {
      seconds: rounded(call.seconds),
      MB: call.megabytes,
      picks: call.places.length,
      ...(hasPeer && besideGreedy(name, rowsOf(count, width), call, budget)),
    };
  }
  console.table(table);
}

export function fewOfFifty() {
  const CALLS = 100;
  const [query, ...rows] = rowsOf(51, 1536).map((row) => Array.from(unit(row)));
  const scored = () => rows.map((vector) => ({ vector, tokens: 1, relevance: dot(vector, query) }));
  const vector = (passage) => passage.vector;
  const tasks = {
    'MMR loop': () => mmr(scored(), 5, 0.5),
    diversity: () => maximize(rows, { objective: diversity(), budget: 5 }),
    facility: () => maximize(rows, { objective: facility(), budget: 5 }),
    'score and diversity': () => {
      const parts = [
        { objective: score(({ relevance }) => Math.max(relevance, 0)) },
        { objective: diversity({ vector }) },
      ];
      return maximize(scored(), { objective: mix(parts), budget: 5 });
    },
  };
  const seconds = secondsOf(
    Object.values(tasks).map((task) => () => times(CALLS, task)),
    7,
  );
  const rowOf = (at) => ({ ms: rounded((1000 * seconds[at]) / CALLS), 'MMR loops': rounded(seconds[at] / seconds[0]) });
  console.table(Object.fromEntries(Object.keys(tasks).map((name, at) => [`5 of 50 × 1536, ${name}`, rowOf(at)])));
}

/** Each passage is there one to three times, slightly changed. */
function passages() {
  const random = seeded(2);
  const corpus = rowsOf(800, 384).flatMap((row, source) => {
    const tokens = 100 + Math.floor(400 * random());
    const copy = () => ({ source, tokens, vector: unit(row.map((entry) => entry + 0.05 * (random() - 0.5))) });
    return times(1 + Math.floor(3 * random()), copy);
  });
  console.table(
    compareMethods(
      corpus,
      times(100, (at) => corpus[15 * at]),
      2000,
    ),
  );
}

export function run() {
  fewOfFifty();
  largeJobs();
  passages();
}
