// What a column's cells show, whatever its name says.
import { signIn } from './amounts.js';
import { CURVE_FORMS, IN_WORDS, isInUnits, REACHES, type Role, rolesNamed, type SheetObjective } from './roles.js';
import { type Column, holdsLists, type Table } from './table.js';

/** This many columns of unknown numbers are no media plan, but measures of one kind, as pixels are. */
export const MANY_MEASURES = 12;

/** A number that stands alone, as in "up to $300" or "100-200", but not in "Q1", a date or a time. */
const AMOUNT = /(?<![\p{L}\d])\d/u;
const DATE = /\d+([-/.])\d\d?\1\d+\S*|\d\d?:\d\d\S*|\b(19|20)\d\d\b(?<!\p{Sc} ?\d+)/gu;

export function holdsAmounts(table: Table, { cells }: Column): boolean {
  return table.rows.some((row) => AMOUNT.test(`${cells[row]}`.replace(DATE, '')));
}

export function currenciesOf(table: Table, column: Column): string[] {
  const signs = table.rows.map((row) => column.cells[row]).map((cell) => typeof cell === 'string' && signIn(cell));
  return [...new Set([column.currency, ...signs])].filter((sign) => typeof sign === 'string');
}

/** Most, since a row of sizes or prices may lie among shares. */
export function holdsMostly(table: Table, columns: Column[], most: number): boolean {
  const numbers = columns.flatMap((column) => table.numbersIn(column));
  return 2 * numbers.filter((number) => number >= 0 && number <= most).length > numbers.length;
}

/** The roles among these that the column's signs of money or percent allow. */
export function suitedRoles(table: Table, column: Column, roles: Role[]): Role[] {
  const isPercent = table.rows.some((row) => `${column.cells[row]}`.endsWith('%'));
  const isMoney = currenciesOf(table, column).length > 0;
  return roles.filter((role) => {
    if (IN_WORDS.includes(role) || role === 'measure') return true;
    if (role === 'share' || role === 'carry-over' || role.endsWith('of-current')) return !isMoney;
    if (role.startsWith('return-at')) return column.level >= 0;
    return !isPercent && !(isMoney && (isInUnits(role) || [...REACHES, 'size', 'shape'].includes(role)));
  });
}

/** Columns named by rising amounts, with their role if those are 1, 2, 3 or have a currency. */
export function levelsOf(table: Table): { levels: Column[]; role?: Role } {
  const levels = table.columns.filter(({ level }) => level >= 0);
  if (levels.length < 2 || levels.some(({ level }, at) => level <= levels[at - 1]?.level)) return { levels: [] };
  if (levels.some(({ currency }) => currency)) return { levels, role: 'return-at-spend' };
  const counts = levels.every(({ level }, at) => level === at + Math.sign(levels[0].level));
  return { levels, role: counts ? 'return-at-units' : undefined };
}

/** A first column of 1, 2, 3 under no name, or under one such as "#". */
export function numbersTheRows(table: Table, { number, words, values }: Column): boolean {
  const rises = table.rows.every((row, at) => values[row] === values[table.rows[0]] + at);
  return number === 1 && rises && /^(#|no|nr|index|)$/.test(words) && table.layout.header === true;
}

/** Whole numbers, some of which repeat. */
export function mayNumberGroups(table: Table, column: Column): boolean {
  const numbers = table.numbersIn(column);
  return numbers.every(Number.isInteger) && new Set(numbers).size < numbers.length;
}

/** A guess does no harm here, since no column of shares or measures gets its role unasked. */
export function likelyObjective(table: Table): SheetObjective {
  const given = table.options.roles?.map(([, role]) => role) ?? [];
  const named = [...given, ...table.columns.flatMap(({ words }) => rolesNamed(words).slice(0, 1))];
  if (given.includes('measure')) return 'facility';
  if (given.includes('carry-over')) return 'curves';
  if (named.some((role) => REACHES.includes(role))) return 'reach';
  const hasPoints = named.some((role) => role === 'spend' || role === 'current-spend') && named.includes('return');
  if (hasPoints || named.some((role) => role.startsWith('half')) || levelsOf(table).levels.length > 0) return 'curves';
  const others = table.columns.filter((column) => table.holdsNumbers(column) && rolesNamed(column.words).length === 0);
  const isBareMatrix =
    others.length > 0 && others.length === table.columns.length && others.every(({ name }) => name === '');
  if (isBareMatrix || others.length >= MANY_MEASURES || table.columns.some(holdsLists)) return 'facility';
  const shares = others.filter((column) => column.name !== '' && holdsMostly(table, [column], 100));
  return (shares.length > 1 && !named.some((role) => role === 'period' || CURVE_FORMS[2].includes(role))) ||
    named.includes('audience')
    ? 'reach'
    : 'curves';
}
