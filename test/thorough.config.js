// The tests of `npm test`, with all their cases. test/support/tiers.js reads the variable.
process.env.THOROUGH = 'yes';

export { default } from '../vitest.config.js';
