// `npm test` must be quick, so it runs a sample of the costly cases. `npm run test:thorough` runs them all.
export const THOROUGH = process.env.MODE === 'thorough';

/** So many random cases in a thorough run, and a fifth of them in a quick one. */
export const cases = (most) => (THOROUGH ? most : Math.ceil(most / 5));

let turn = 0;

/** Every fifth case in a quick run. Each call starts one further on, so that nested tables do not all skip the same. */
export function some(all) {
  const first = turn++ % Math.min(all.length, 5);
  return THOROUGH ? all : all.filter((_, at) => at % 5 === first);
}
