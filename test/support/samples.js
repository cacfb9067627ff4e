// The sample data as items. It imports nothing of the library, so the benchmarks use it too.
import { readFileSync } from 'node:fs';

export const textOf = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

const rowsOf = (name) =>
  textOf(`examples/data/${name}.csv`)
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(','));

function readFlights() {
  const airports = new Map();
  for (const [origin, destination, count] of rowsOf('flights')) {
    if (!airports.has(origin)) airports.set(origin, { targets: [], probabilities: [] });
    airports.get(origin).targets.push(destination);
    airports.get(origin).probabilities.push(count * 0.00002);
  }
  return [...airports.values()];
}

export const flights = readFlights();
export const digits = rowsOf('digits').map(([, ...pixels]) => pixels.map(Number));
export const channels = rowsOf('curves').map(([, max, half, shape]) => ({ max: +max, half: +half, shape: +shape }));
