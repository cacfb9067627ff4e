// Choosing passages for a query: the recipe of docs/embeddings.md, and the loop that it is usually done with.
import { diversity, maximize, mix, score } from 'allot';
import { dot } from '../../test/support/embeddings.js';
import { sum } from '../../test/support/formulas.js';
import { rounded } from './timing.js';

const CANDIDATES = 50;
/** A passage with this cosine to one before it repeats it. */
const REPEATS = 0.9;

/** The passages come best first, and each fits the budget. */
export function recipe(passages, budget) {
  const weight = sum(passages, ({ tokens }) => tokens) / passages.length / 10;
  const objective = mix([
    { objective: score(({ relevance, tokens }) => Math.max(relevance * tokens - 1.5 * weight, 0)) },
    { objective: diversity({ vector: ({ vector }) => vector, noise: 0.1 }), weight },
  ]);
  const terms = { cost: ({ tokens }) => tokens, min: (_, index) => (index === 0 ? 1 : 0) };
  return maximize(passages, { objective, budget, ...terms }).allocation.map(({ item }) => item);
}

/** Maximal marginal relevance (Carbonell and Goldstein, 1998), among the passages that still fit. */
export function mmr(passages, budget, lambda) {
  const norms = passages.map(({ vector }) => Math.sqrt(dot(vector, vector)));
  const closest = passages.map(() => 0);
  const picks = [];
  for (let left = budget; ; ) {
    let best = { place: -1, merit: Number.NEGATIVE_INFINITY };
    for (const [place, passage] of passages.entries()) {
      if (passage.tokens > left || picks.includes(place)) continue;
      if (picks.length > 0) {
        const last = picks.at(-1);
        const cosine = dot(passage.vector, passages[last].vector) / (norms[place] * norms[last]);
        closest[place] = Math.max(closest[place], cosine);
      }
      const merit = lambda * passage.relevance - (1 - lambda) * closest[place];
      if (merit > best.merit) best = { place, merit };
    }
    if (best.place < 0) return picks.map((place) => passages[place]);
    picks.push(best.place);
    left -= passages[best.place].tokens;
  }
}

const METHODS = {
  'most relevant first': (passages, budget) => mmr(passages, budget, 1),
  'MMR, λ = 0.7': (passages, budget) => mmr(passages, budget, 0.7),
  'MMR, λ = 0.5': (passages, budget) => mmr(passages, budget, 0.5),
  'score and diversity': recipe,
};

/**
 * Means over the queries, for each method. Passages are `{ vector, tokens, source }` with unit vectors, and copies share
 * a source. A query is one of them, and finds none of its own source.
 */
export function compareMethods(corpus, queries, budget, methods = METHODS) {
  const searches = queries.map((query) =>
    corpus
      .filter(({ source, tokens }) => source !== query.source && tokens <= budget)
      .map((passage) => ({ ...passage, relevance: dot(passage.vector, query.vector) }))
      .sort((first, second) => second.relevance - first.relevance)
      .slice(0, CANDIDATES),
  );
  const rowOf = (choose) => {
    const chosen = searches.map((found) => choose(found, budget).sort((a, b) => b.relevance - a.relevance));
    const mean = (figureOf) => sum(chosen, figureOf) / chosen.length;
    const perToken = (termOf) =>
      mean((picks) => sum(picks, (pick, at) => pick.tokens * termOf(pick, picks.slice(0, at))) / budget);
    const repeats = (pick, before) => before.some(({ vector }) => dot(vector, pick.vector) > REPEATS);
    return {
      'best match kept, %': rounded(100 * mean((picks, at) => picks[0].source === searches[at][0].source), 0),
      passages: rounded(
        mean(({ length }) => length),
        1,
      ),
      'relevance of a token': rounded(perToken(({ relevance }) => relevance) / perToken(() => 1), 3),
      'repeated, % of budget': rounded(100 * perToken(repeats), 1),
      'unspent, %': rounded(100 - 100 * perToken(() => 1), 1),
    };
  };
  return Object.fromEntries(Object.entries(methods).map(([name, choose]) => [name, rowOf(choose)]));
}
