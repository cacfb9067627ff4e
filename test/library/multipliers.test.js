// A certificate's rates are moved and folded on their way to the bound. Few streams would show a small error in that.
import { expect, it } from 'vitest';
import { GroupLimits } from '../../src/problem/groups.ts';
import { boundWith, PLAIN } from '../../src/solve/multipliers.ts';
import { sum } from '../support/formulas.js';
import { below, forAll, seeded, seeds, times } from '../support/random.js';

const ROWS = times(2, (limit) => times(4, (group) => `${limit}:${group}`));
const groups = new GroupLimits({ limits: ROWS.map(() => ({ of: () => 0, use: 1, min: { 0: 1 }, max: 9 })) });

it('the stand-ins of each bound are worth no less than an item that was let go', () => {
  forAll(1000, { seed: seeds }, ({ seed }) => {
    const random = seeded(seed);
    const densest = ROWS.map(() => 3 * random());
    const rateOf = (row) => random() - (groups.minOf(row) > 0 ? 0.5 : 0);
    const dropped = new Map([[null, random()], [PLAIN, 4 * random()], ...ROWS.flat().map((row) => [row, rateOf(row)])]);
    const present = ROWS.flat().filter((row) => groups.minOf(row) > 0 || random() < 0.7);
    const rows = { groups: new Map(present.map((row, at) => [row, at + 1])) };
    const multipliers = () => Float64Array.from([3 * random(), ...present.map(rateOf)]);
    // Each item costs 1, and most use all that they may.
    const items = times(20, () =>
      ROWS.map((own, at) => [own[below(random, 4)], densest[at] * Math.min(3 * random(), 1)]),
    );
    let bounds = 0;
    const check = (outside) => {
      // The first solve has no stand-ins.
      for (const uses of bounds++ > 0 ? items : []) {
        const price = dropped.get(null) + sum(uses, ([row, amount]) => amount * dropped.get(row));
        const standIn = (row) => Math.max(outside[rows.groups.get(row)] ?? 0, groups.minOf(row) > 0 ? -Infinity : 0);
        const covered = outside[0] + sum(uses, ([row, amount]) => amount * standIn(row));
        expect(covered + 1e-12).toBeGreaterThanOrEqual(Math.min(price, dropped.get(PLAIN)));
      }
      return 0;
    };
    boundWith(dropped, 1, { rows, limits: { groups, densest } }, check, multipliers);
    expect(bounds).toBeGreaterThan(2);
  });
});
