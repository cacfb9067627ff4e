// The five calls of allot.wasm refuse what is wrong, say why, and lose nothing by it.
import { expect, test } from 'vitest';
import { jobOf } from '../support/host-jobs.js';
import { Host, hostResult, optionsOf, rowsOf } from '../support/hosted.js';

const host = new Host();
const doubles = (...numbers) => new Float64Array(numbers);
const wholes = (...numbers) => new Uint32Array(numbers);
const [FEATURES, REACH, FACILITY, DIVERSITY, DESIGN] = [1, 2, 3, 4, 5].map((objective) => ({
  ...{ objective, budget: 2, width: objective === 2 ? 0 : 2 },
  ...(objective === 3 && { reference: doubles(1, 0), referenceRows: 1 }),
}));
const SPARSE = { ...FEATURES, width: 0 };
const BEYOND = 2 ** 32 - 8;

test.each([
  [{}, 'objective must be from 1 to 5, got 0'],
  [{ ...FEATURES, objective: 6 }, 'objective must be from 1 to 5, got 6'],
  [{ ...DESIGN, variant: 2 }, 'variant must be at most 1 here, got 2'],
  [{ ...DIVERSITY, width: 0 }, 'width must be from 1 to 16777216, got 0'],
  [{ ...FEATURES, width: -1 }, 'width must be from 0 to 16777216, got 4294967295'],
  [{ ...REACH, width: 3 }, 'width must be 0: the rows of reach are sparse'],
  [{ ...FEATURES, budget: -1 }, 'budget must be a number from 0 to 1e15, got -1'],
  [{ ...FEATURES, budget: Number.NaN }, 'budget must be a number from 0 to 1e15, got NaN'],
  [{ ...FEATURES, cap: 1.5 }, 'cap must be a whole number from 0, or infinity, got 1.5'],
  [{ ...FEATURES, effort: 1001 }, 'effort must be a number from 0 to 1000, got 1001'],
  [{ ...FEATURES, noise: 1 }, 'noise must be 0: this objective has none'],
  [{ ...DIVERSITY, bandwidth: 2 }, 'bandwidth must be 0: this objective has none'],
  [{ ...DIVERSITY, noise: -1 }, 'noise must be a number from 1e-40 to 1e40, got -1'],
  [{ ...DESIGN, variant: 1, noise: 1e30, prior: 1e-30 }, 'prior must be within a factor of 1e40 of noise'],
  [{ ...FEATURES, alsoReserved: 1 }, 'reserved must be 0'],
  [{ ...FACILITY, referenceRows: 0 }, 'reference_rows must be at least 1'],
  [{ ...FACILITY, reference: 0 }, 'reference must be a pointer to 16 bytes from allocate, got 0'],
  [{ ...FACILITY, referenceFormat: 2 }, 'reference_format must be ALLOT_F64 or ALLOT_F32, got 2'],
  [{ ...FACILITY, reference: doubles(1, Infinity) }, 'reference row 0: column 1 must be a number from -1e100'],
  [{ ...FACILITY, variant: 2 }, 'reference must be 0'],
  [{ ...FACILITY, weights: doubles(1, 1), weightCount: 2 }, 'weight_count must be 1, one for each row'],
  [{ ...REACH, weights: doubles(1) }, 'weight_count must be from 1 to 1e8, got 0'],
  [{ ...REACH, weights: BEYOND, weightCount: 2 }, 'weights must be a pointer to 16 bytes'],
  [{ ...REACH, weights: doubles(1, -2), weightCount: 2 }, 'weights[1] must be a number from 0 to 1e100, got -2'],
  [{ ...FEATURES, weights: doubles(1), weightCount: 1 }, 'weights must be 0'],
])('options %# are refused: %j', (options, message) => {
  expect(host.open(options)).toBe(0);
  expect(host.error).toContain(message);
});

const dense = { count: 2, values: doubles(1, 2, 3, 4) };
const sparse = { count: 2, starts: wholes(0, 1, 3), keys: wholes(5, 7, 7) };

test.each([
  [FEATURES, { count: 2 }, -1, 'values must be a pointer to 32 bytes from allocate, got 0'],
  [FEATURES, { ...dense, count: 2 ** 30 }, -1, 'values must be a pointer to 17179869184 bytes'],
  [FEATURES, { ...dense, count: -1 }, -1, 'count must be under 2^31'],
  [FEATURES, { ...dense, format: 4 }, -1, 'format must be ALLOT_F64 or ALLOT_F32, got 4'],
  [FEATURES, { ...dense, ids: BEYOND }, -1, 'ids must be a pointer to 16 bytes'],
  [FEATURES, { ...dense, reserved: 1 }, -1, 'reserved must be 0'],
  [FEATURES, sparse, -1, 'starts and keys must be 0: the run has a width'],
  [SPARSE, dense, -1, 'starts, which a run without a width needs, must be a pointer'],
  [REACH, { ...sparse, starts: wholes(0, 3, 1) }, -1, 'starts[2] must be at least the one before, got 1'],
  [REACH, { ...sparse, keys: 0 }, -1, 'keys must be a pointer to 12 bytes'],
  [FEATURES, { count: 2, values: doubles(1, 2, 3, -4) }, 1, 'row 1: column 1 must be a number from 0 to 1e100, got -4'],
  [DIVERSITY, { count: 1, format: 1, values: Float32Array.of(-1, Number.NaN) }, 0, 'row 0: column 1 must be a number'],
  [FEATURES, { ...dense, caps: doubles(1, -1) }, 1, 'row 1: cap must be a whole number from 0, or infinity, got -1'],
  [FEATURES, { ...dense, costs: doubles(0, 1) }, 0, 'row 0: cost must be a number above 0, got 0'],
  [FEATURES, { ...dense, costs: doubles(1, 1e-20) }, 1, 'row 1: cost must be at least 1e-15 of the budget'],
  [REACH, { ...sparse, values: doubles(1, 0, 1.5) }, 1, 'row 1: the probability of key 7 must be from 0 to 1, got 1.5'],
  [SPARSE, { ...sparse, values: doubles(-1, 0, 1) }, 0, 'row 0: the value of key 5 must be a number from 0'],
  [SPARSE, { ...sparse, values: doubles(1, 1e100, 1e100) }, 1, 'row 1: the sum of key 7 must be a number from 0'],
])('rows %# are refused', (options, rows, taken, message) => {
  const run = host.open(options);
  expect(host.feed(run, rows)).toBe(taken);
  expect(host.error).toContain(message);
  expect(host.solve(run).picks.map(({ id }) => id)).toEqual(taken > 0 ? [0n] : []);
  expect(host.error).toBe('');
});

test('a null struct and a closed run are refused', () => {
  const { allotOpen, allotFeed, allotSolve, allotClose } = host.core;
  const run = host.open(FEATURES);
  expect([allotOpen(0), host.error]).toEqual([0, 'options must be a pointer to 96 bytes from allocate, got 0']);
  expect([allotFeed(run, 0), host.error]).toEqual([-1, 'rows must be a pointer to 48 bytes from allocate, got 0']);
  expect([allotClose(run), host.error]).toEqual([0, '']);
  host.open(FEATURES);
  expect([host.feed(run, dense), allotSolve(run), allotClose(run)]).toEqual([-1, 0, -1]);
  expect(host.error).toBe(`run must be a handle from allotOpen that has not been closed, got ${run}`);
});

test.each(['features', 'sparse features', 'weighted reach', 'rbf diversity', 'diversity of embeddings'])(
  '%s: after refused rows, a run ends as if they had never come',
  (kind) => {
    const job = jobOf(kind, { rows: 1200, budget: 12, priced: true, effort: 0.05 });
    const spoilt = structuredClone({ items: job.items, costs: job.costs, caps: job.caps });
    const places = [0, 1, 204, 205, 256, 700, 1206];
    for (const [turn, place] of places.entries()) {
      const item = structuredClone(job.items[turn]);
      if (turn % 2 === 0) (item.length ? item : (item.values ?? item.probabilities)).fill(Number.NaN, -1);
      spoilt.items.splice(place, 0, item);
      spoilt.costs.splice(place, 0, turn % 2 === 0 ? 1 : -1);
      spoilt.caps.splice(place, 0, 1);
    }
    const run = host.open(optionsOf(job));
    const refused = [];
    for (let from = 0; from < spoilt.items.length; from++) {
      const taken = host.feed(run, rowsOf(spoilt, from));
      from += taken;
      if (host.error.startsWith(`row ${taken}: `)) refused.push(from);
    }
    expect(refused).toEqual(places);
    expect(host.solve(run)).toEqual(hostResult(job));
  },
);
