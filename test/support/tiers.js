// `npm test` must be quick, so it runs a sample of the costly cases. `npm run test:thorough` runs them all.
export const THOROUGH = process.env.THOROUGH === 'yes';

/** So many random cases in a thorough run, and a fifth of them in a quick one. */
export const cases = (most) => (THOROUGH ? most : Math.ceil(most / 5));

/** All cases of a table in a thorough run, and every fifth in a quick one. */
export const some = (all) => (THOROUGH ? all : all.filter((_, at) => at % 5 === 0));

/** All cases of a table in a thorough run, and every other in a quick one. */
export const half = (all) => (THOROUGH ? all : all.filter((_, at) => at % 2 === 0));
