// Which columns of an edge list are the item, the target and the weight.
import { fileFault } from '../../faults.js';
import type { Remedy } from '../../findings.js';
import { valueWith } from '../../numbers.js';
import { ABSENT, type Columns, fold, present } from '../../rows/columns.js';
import { holdsRowLabels } from '../../rows/row-columns.js';
import { hintedOption, offerTerms, type TermColumns } from '../../rows/terms.js';
import { quote, quoteAll, type Use, type Words } from '../../wording.js';
import type { ReachOptions } from './types.js';
import { refuseMatrix } from './wide.js';

const ROLES = ['item', 'target', 'weight'] as const;

/** A column of such a name has the role, wherever it stands. */
const OWN_NAMES = ['item items', 'target targets', 'weight probability weights probabilities prob p chance'].map(
  (names) => names.split(' '),
);

/** These only suggest a role: a user is the target of a channel, but the item beside a follower. */
const USUAL_NAMES = [
  'source src from origin channel medium campaign placement outlet set sensor',
  'destination dest dst to customer user person audience segment household respondent viewer element',
].map((names) => names.split(' '));

/** An edge list may have no numbers by which to tell its header from its rows. */
export const EDGE_WORDS = [...OWN_NAMES.flat(), ...USUAL_NAMES.flat(), 'name'].filter((word) => word.length > 1);

/** `Customer ID` and `channel_name` go by their first word. */
function stemOf(name: string): string {
  return fold(name).replace(/(?<=..)[ _.-]?(id|name)$/, '');
}

function firstNamed(columns: Columns, wanted: string[], among: number[]): number {
  const stems = among.map((column) => stemOf(columns.name(column)));
  const name = wanted.find((one) => stems.includes(one));
  if (name === undefined) return ABSENT;
  const exact = columns.named(name);
  return among.includes(exact) ? exact : among[stems.indexOf(name)];
}

/**
 * Options come first, then the names of an earlier file, then names that say their role, then the order of the
 * columns that are left. The weight may be `ABSENT`.
 */
export function findRoles(
  columns: Columns,
  terms: TermColumns,
  options: ReachOptions,
  earlier: string[] = [],
): number[] {
  const roles = ROLES.map((role) => columns.chosen(options[role], role));
  const stated = present(...roles);
  if (new Set(stated).size < stated.length) {
    const words: Words = (use) => `${use('item')}, ${use('target')} and ${use('weight')} must be different columns`;
    throw fileFault('same-column', words);
  }
  // An item may be its own group.
  const reserved = [...terms].flatMap(([term, column]) => (term === 'group' && columns.width < 3 ? [] : [column]));
  reserved.push(...columns.listed('ignore'));
  let free = columns.all.filter((column) => !roles.includes(column) && !reserved.includes(column));
  const give = (role: number, column: number | undefined): void => {
    if (roles[role] !== ABSENT || column === undefined || !free.includes(column)) return;
    roles[role] = column;
    free = free.filter((other) => other !== column);
  };
  const lacking = (): number => roles.slice(0, 2).filter((column) => column === ABSENT).length;

  const before = earlier.map((name) => (name ? columns.named(name) : ABSENT));
  if (before.length > 1 && before[0] !== ABSENT && before[1] !== ABSENT)
    for (const [role, column] of before.entries()) give(role, column);
  for (const role of [0, 1]) give(role, firstNamed(columns, OWN_NAMES[role], free));
  if (free.length > lacking()) give(2, firstNamed(columns, OWN_NAMES[2], free));
  const usual = [0, 1].map((role) =>
    roles[role] === ABSENT ? firstNamed(columns, USUAL_NAMES[role], free) : roles[role],
  );
  if (!usual.includes(ABSENT)) for (const [role, column] of usual.entries()) give(role, column);

  const isTargetKnown = roles[1] !== ABSENT;
  if (!isTargetKnown && roles[2] === ABSENT) refuseMatrix(columns, free, roles[0]);
  const labels = free.filter((column) => isRowLabel(columns, column, free, lacking()));
  if (free.length - labels.length >= lacking()) free = free.filter((column) => !labels.includes(column));
  const guessed = [0, 1].filter((role) => roles[role] === ABSENT);
  for (const role of guessed) give(role, free[0]);
  if (lacking() > 0) {
    const advice = (use: Use): string =>
      columns.found.isDelimited ? `; if they are there, set ${use('delimiter')}` : '';
    throw fileFault('no-edge', (use) => `an edge needs two columns, its item and its target${advice(use)}`);
  }
  for (const role of guessed) refuseWeights(columns, roles, role);
  // A column to the left of both ends is more likely a key or a date than a weight, unless options chose the ends.
  const mayWeigh = (column: number): boolean =>
    column > Math.min(roles[0], roles[1]) || (!columns.holdsText(column) && stemOf(columns.name(column)) !== 'id');
  give(2, free.find(mayWeigh));
  noteDoubts(columns, roles, { free, labels, isTargetKnown }, options);
  return roles;
}

/** Numbers may name an item or a target, but not under a weight's name, and seldom with fractions. */
function refuseWeights(columns: Columns, roles: number[], role: number): void {
  const column = roles[role];
  const cells = columns.cells(column);
  if (columns.holdsText(column) || cells.length === 0) return;
  const name = fold(columns.name(column));
  const isFraction = (cell: string): boolean => cell.endsWith('%') || valueWith('.', cell.replace(',', '.')) % 1 > 0;
  const isChance = (cell: string): boolean => /^0?[.,]|^[01]([.,]0*)?$|%$|e-/i.test(cell);
  const isNamed = name.length > 1 && OWN_NAMES[2].includes(name);
  if (!isNamed && !(cells.some(isFraction) && (cells.every(isChance) || (role === 1 && columns.width === 2)))) return;
  const wanted = ROLES[role];
  const cause = `this column looks like weights, so none names the ${wanted}s; add a column of ${wanted}s`;
  const asMatrix = (use: Use): string =>
    role === 1 ? `, or use ${use({ wide: 'items-in-rows' })} if all items reach one audience` : '';
  const asNames = (use: Use): string => `, or ${use({ [wanted]: columns.choice(column) })} if these numbers are names`;
  throw fileFault('no-edge', (use) => cause + asMatrix(use) + asNames(use), columns.label(column));
}

/** A data frame's index. With no name to say so, the rest must make more sense without it. */
function isRowLabel(columns: Columns, column: number, free: number[], lacking: number): boolean {
  const isKey = `${columns.found.index}` === `${column}` && !columns.holdsText(column) && columns.isDistinct(column);
  if (isKey || holdsRowLabels(columns, column))
    return (
      columns.isUnnamed(column) ||
      (columns.countsRows(column) && fold(columns.name(column)) === 'index') ||
      lacking === 0 ||
      free.length > 3 ||
      columns.holdsText(free[2] ?? column)
    );
  return column === 0 && lacking === 2 && free.length > 2 && columns.countsRows(0) && columns.holdsText(free[2]);
}

interface Leftovers {
  free: number[];
  labels: number[];
  isTargetKnown: boolean;
}

function noteDoubts(columns: Columns, [item, target, weight]: number[], left: Leftovers, options: ReachOptions): void {
  const { names, note } = columns;
  const [from, to] = [item, target].map((column) => `${names ? '' : 'column '}${quote(columns.label(column))}`);
  const taken = `each row was taken as one edge from ${from} to ${to}`;
  const ends = (first: number, second: number): Remedy => ({
    item: columns.choice(first),
    target: columns.choice(second),
  });
  const isGuessed = options.item === undefined && options.target === undefined;
  const mayBeTurned = names && (item > target || USUAL_NAMES[1].includes(stemOf(names[item])));

  if (isGuessed && left.labels.includes(0) && item !== 0 && !columns.isUnnamed(0)) {
    const asItem = { ...ends(0, item), ...(options.probability === undefined && { probability: 1 }) };
    note('row-labels', (use) => `column 1 counts the rows, so ${taken}; ${use(asItem)} reads it as the item`);
  } else if (isGuessed && mayBeTurned && !isNamedExactly(names, item, target)) {
    note('guessed-role', (use) => `${taken}, so units go to ${from}; ${use(ends(target, item))} turns that round`);
  } else if (isGuessed && !left.isTargetKnown && item === 0 && left.free.length > 0 && columns.countsRows(0)) {
    const shifted = { ...ends(target, weight), weight: columns.choice(left.free[0]) };
    note('row-labels', (use) => `${taken}, though column 1 counts the rows; ${use(shifted)} passes it over`);
  }
  if (!names) return;
  if (options.weight === undefined && options.probability === undefined && countsUnits(columns, item, weight)) {
    const cause = `the weight ${quote(names[weight])} is the same in all rows of an item, as the count of chosen rows is`;
    note('count-column', (use) => `${cause}; ${use({ probability: 1 })} leaves it out`);
  }
  const unused = left.free.map(columns.name);
  offerTerms(unused, 'is not used', columns);
  if (weight !== ABSENT && options.weight === undefined) {
    offerTerms([names[weight]], options.probability === undefined ? 'is the weight' : 'is not used', columns);
  }
  const others = unused.filter((name) => !hintedOption(name, options));
  if (others.length > 0 && !left.isTargetKnown)
    note('unused-columns', `${taken}; columns not used: ${quoteAll(others)}`);
}

function countsUnits(columns: Columns, item: number, weight: number): boolean {
  if (!columns.isAddedCount(weight)) return false;
  const counts = new Map(columns.sample.map((row) => [row[item], row[weight]]));
  return columns.sample.every((row) => counts.get(row[item]) === row[weight]);
}

function isNamedExactly(names: string[], item: number, target: number): boolean {
  return ['item', 'source'].includes(fold(names[item])) && fold(names[target]) === 'target';
}
