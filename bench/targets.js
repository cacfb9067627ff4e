// `reach` on the same edges, with targets as numbers and as strings.
import { maximize, reach } from 'allot';
import { rounded, secondsOf } from './support/timing.js';
import { skewedEdges } from './support/work.js';

const ITEMS = 200_000;
const hex = (target, factor) => (Math.imul(target + 1, factor) >>> 0).toString(16).padStart(8, '0');
const short = (target) => `user ${target}`;
const uuid = (target) =>
  [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f].map((factor) => hex(target, factor)).join('-');

/** Each edge gets a string of its own, as from a parser. */
const fresh = (nameOf) => (target) => Buffer.from(nameOf(target)).toString();
/** Edges to one target share its string. */
function shared(nameOf) {
  const names = [];
  return (target) => (names[target] ??= fresh(nameOf)(target));
}

const JOBS = [
  ['1,000 short names', { universe: 1e3 }, fresh(short)],
  ['100,000 short names', {}, fresh(short)],
  ['100,000 short names, shared', {}, shared(short)],
  ['ever new short names', { drift: 50 }, fresh(short)],
  ['100,000 names of 35 letters', {}, fresh(uuid)],
];

export function run() {
  const table = {};
  const options = { objective: reach(), budget: 100, cap: 10 };
  for (const [name, shape, nameOf] of JOBS) {
    const numbered = [...skewedEdges(ITEMS, shape)];
    const named = numbered.map(({ targets, probabilities }) => ({ targets: targets.map(nameOf), probabilities }));
    const edges = numbered.reduce((sum, { targets }) => sum + targets.length, 0);
    const values = [];
    const tasks = [numbered, named].map((items, place) => () => (values[place] = maximize(items, options).value));
    const [numbers, strings] = secondsOf(tasks);
    table[name] = {
      'ns an edge, numbers': Math.round((1e9 * numbers) / edges),
      'ns an edge, strings': Math.round((1e9 * strings) / edges),
      ratio: rounded(strings / numbers),
      'at most': 5,
      'same value': values[0] === values[1],
    };
  }
  console.table(table);
}
