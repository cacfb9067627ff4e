// Generated rows that lie as embeddings do, and plain loops to judge picks among them.
import { times } from './random.js';

/** Clusters of unequal sizes around a common direction, with a spread that falls from column to column. */
export function clusteredRows(random, rows, width, clusters = Math.ceil(Math.sqrt(rows))) {
  const spreads = times(width, (column) => (1 + column) ** -0.35);
  const around = (centre, radius) =>
    Float32Array.from(spreads, (spread, at) => centre[at] + radius * spread * (random() + random() + random() - 1.5));
  const common = around(new Float32Array(width), 0.6);
  const centres = times(clusters, () => around(common, 1));
  return times(rows, () => around(centres[Math.floor(clusters * random() ** 2)], 0.8));
}

export function dot(x, y) {
  let total = 0;
  for (let at = 0; at < x.length; at++) total += x[at] * y[at];
  return total;
}

export function unit(row) {
  const norm = Math.sqrt(dot(row, row)) || 1;
  return Float64Array.from(row, (entry) => entry / norm);
}

/** Each row's best cosine to a picked row, floored at 0, summed. */
export function coverage(rows, places) {
  const picks = places.map((place) => unit(rows[place]));
  let total = 0;
  for (const row of rows.map(unit)) total += picks.reduce((best, pick) => Math.max(best, dot(row, pick)), 0);
  return total;
}

/** Lazy greedy over `count` places. Returns the picks in order, each with its gain. */
export function lazyGreedy(count, budget, gainOf, take) {
  const bounds = Float64Array.from({ length: count }, (_, place) => gainOf(place));
  const picks = [];
  while (picks.length < budget) {
    let best = { place: -1, gain: 0 };
    let top = 0;
    for (let place = 1; place < count; place++) if (bounds[place] > bounds[top]) top = place;
    for (let step = 0; step < count; step++) {
      const place = (top + step) % count;
      if (bounds[place] <= best.gain) continue;
      bounds[place] = gainOf(place);
      if (bounds[place] > best.gain) best = { place, gain: bounds[place] };
    }
    if (best.place < 0) break;
    take(best.place);
    bounds[best.place] = 0;
    picks.push(best);
  }
  return picks;
}

/** Greedy for cosine `facility` on the whole rows × rows matrix. Returns the places. */
export function greedyRepresentatives(rows, budget) {
  const units = rows.map(unit);
  const cosines = units.map(() => new Float32Array(rows.length));
  for (const [place, item] of units.entries()) {
    for (let row = 0; row <= place; row++) cosines[place][row] = cosines[row][place] = dot(item, units[row]);
  }
  const best = new Float32Array(rows.length);
  const gainOf = (place) => {
    const own = cosines[place];
    let gain = 0;
    for (let row = 0; row < own.length; row++) if (own[row] > best[row]) gain += own[row] - best[row];
    return gain;
  };
  const take = (place) => best.set(best.map((entry, row) => Math.max(entry, cosines[place][row])));
  return lazyGreedy(rows.length, budget, gainOf, take).map(({ place }) => place);
}
