import { expect, test } from 'vitest';
import { below, seeded, times } from '../support/random.js';
import { rowsOf } from './reading.js';

const random = seeded(17);
const anyDouble = () => (random() + random() * 2 ** -32) * 10 ** (below(random, 26) - 8);

/** The exact midpoint of two neighbouring doubles, and its neighbours in the last digit. */
function nearTie() {
  const places = below(random, 6);
  const odd = 2n ** 53n + 2n * BigInt(Math.floor(random() * 2 ** 52)) + 1n;
  const digits = `${odd * 5n ** BigInt(places) + BigInt(below(random, 3) - 1)}`;
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

test.each([
  ['as JavaScript writes them', () => `${anyDouble()}`],
  ['as NumPy writes them', () => (-anyDouble()).toExponential(18)],
  ['with 16 to 25 digits', () => anyDouble().toPrecision(16 + below(random, 10))],
  ['at and beside a tie', nearTie],
])('long numbers %s are read to the last bit', async (_, spell) => {
  const cells = times(20_000, spell);
  const rows = await rowsOf(`id,x\n${cells.map((cell) => `a,${cell}\n`).join('')}`);
  expect(rows.map(([, number]) => number)).toEqual(cells.map(Number));
});
