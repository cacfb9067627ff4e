import { expect } from 'vitest';
import { samplePath } from './install.js';

/** From plain implementations that share no code with allot. */
export const VALUES = {
  reach: 125.334634,
  reachOnePass: 121.316904,
  features: 1337.807664,
  featuresTwoPass: 1239.621496,
  facility: 1680.311044,
  diversity: 15.933158,
  design: 5.366179,
};

/** The exact optimum, by dynamic programming. */
export const CURVES_OPTIMUM = 13353.6146;

export const MAIN_JOB = [
  'reach',
  samplePath('flights'),
  ...'--budget 50 --cap 10 --scale 0.00002 --format json'.split(' '),
];

/** Checks the JSON that the command printed for `MAIN_JOB`. */
export function expectMainJob(output, engine) {
  expect(JSON.parse(output)).toMatchObject({ value: expect.closeTo(VALUES.reach, 5), used: 50, stats: { engine } });
}

/** Checks what consumer/jobs.js reported. */
export function expectJobs(report, engine) {
  const values = {
    ...VALUES,
    gzipped: VALUES.reach,
    resumed: VALUES.reachOnePass,
    // Three units of the weight 16 and one of the weight 9: 16·√3 + 9.
    callbacks: 16 * Math.sqrt(3) + 9,
  };
  const jobs = Object.entries(values).map(([name, value]) => [name, { engine, value: expect.closeTo(value, 5) }]);
  expect(report).toEqual({
    ...Object.fromEntries(jobs),
    curves: { engine, value: expect.closeTo(CURVES_OPTIMUM, 3) },
    refusal:
      engine === 'wasm' ? null : { code: 'engine', message: expect.stringContaining('WebAssembly cannot start') },
  });
}
