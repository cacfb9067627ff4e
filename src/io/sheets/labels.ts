// The roles of columns of words. Those matter where they tell the rows of one name apart, or hold an amount.

import type { Remedy } from '../findings.js';
import { quote, quoteAll } from '../wording.js';
import { holdsAmounts } from './evidence.js';
import { isInMoney, type Role, type SheetObjective } from './roles.js';
import { rowsByName } from './rows.js';
import { type Column, holdsLists, type Table } from './table.js';

/** Up to this many words of a column are each offered for leaving out, the rarest first. */
const OFFERED_WORDS = 3;

/** Whether nothing says what its words are for. A group that was only guessed changes no plan either. */
function isPassedOver({ role, inLimit }: Column, ofName: Role | undefined): boolean {
  return ofName !== 'name' && (role === 'ignore' || (role === 'group' && ofName !== 'group' && !inLimit));
}

/** `named` has each column of words, with the role that its name gives. Returns those in question, with their choices. */
export function castLabels(
  table: Table,
  objective: SheetObjective,
  named: Map<Column, Role | undefined>,
  mayBeHistory: boolean,
): Map<Column, Role[]> {
  const isForVectors = objective !== 'curves' && objective !== 'reach';
  const has = (role: Role): boolean => table.withRole(role).length > 0;
  const isDistinct = (columns: Column[]): boolean => rowsByName(table, columns).size === table.rows.length;
  const variesWithin = (keys: Column[], { cells }: Column): boolean =>
    keys.length > 0 &&
    [...rowsByName(table, keys).values()].some(
      (rows) => new Set(rows.map((row) => cells[row]).filter((cell) => cell !== '')).size > 1,
    );

  // The user's "Market" may need "Channel" beside it.
  let wantsName = !has('name') || !isDistinct(table.withRole('name'));
  // Of "id" and "Channel", the words name the row.
  for (const [column, role] of [...named].sort(
    ([a], [b]) => Number(table.holdsNumbers(a)) - Number(table.holdsNumbers(b)),
  )) {
    if (role === 'name' ? wantsName : role && (role === 'ignore' || role === 'group' || !has(role))) column.role = role;
    if (role === 'name') wantsName = false;
  }
  const rest = [...named.keys()].filter(({ role }) => !role);
  if (!has('name') && objective !== 'reach') {
    const names =
      rest.find((column) => isDistinct([column])) ?? (rest.length === 1 && !isForVectors ? rest[0] : undefined);
    if (names) names.role = 'name';
  }

  // Beside one curve for each channel, a date is no period of the plan.
  for (const column of mayBeHistory ? [] : table.withRole('period')) {
    if (named.has(column) && !variesWithin(table.withRole('name'), column)) column.role = undefined;
  }

  const doubts = new Map<Column, Role[]>();
  const [names, keys] = [table.withRole('name'), table.withRole('name', 'audience', 'period')];
  const otherKey: Role[] = isForVectors ? [] : [objective === 'reach' ? 'audience' : 'period'];
  for (const column of named.keys()) {
    if (column.role && column.role !== 'group') continue;
    const repeats = !isDistinct([column]);
    const lacksName = !isForVectors && names.length === 0 && !column.role && (repeats || !has('audience'));
    const mayGroup = (repeats || column.inLimit === 'per') && !variesWithin(names, column);
    if (objective === 'design' && repeats && !column.role && !column.inLimit)
      doubts.set(column, ['measure', 'group', 'ignore']);
    else if (lacksName || holdsLists(column) || variesWithin(column.role ? names : keys, column)) {
      column.role = undefined;
      doubts.set(column, ['name', ...otherKey.filter((role) => !has(role)), 'ignore']);
    } else column.role ??= mayGroup ? 'group' : 'ignore';
  }
  for (const [column, role] of named) {
    if (isForVectors || !isPassedOver(column, role) || !holdsAmounts(table, column)) continue;
    doubts.set(column, column.role === 'group' ? ['group', 'ignore'] : ['ignore']);
    column.role = undefined;
  }
  return doubts;
}

/** Any word that sets some rows apart may say "paused". So a column of words is named, until the user gives its role. */
export function noteUnusedWords(table: Table, named: Map<Column, Role | undefined>): void {
  // Money that is split with no prices has no units to count.
  const hasUnits = table.withRole('price').length > 0 || !table.columns.some(({ role }) => role && isInMoney(role));
  for (const [column, ofName] of named) {
    const { role, label } = column;
    if (!isPassedOver(column, ofName)) continue;
    const byWord = [...rowsByName(table, [column])].sort(([, some], [, others]) => some.length - others.length);
    if (byWord.length < 2) continue;
    const words = byWord.map(([word]) => word).filter(Boolean);
    const skips = words.map((word): Remedy => ({ skipRows: [word] }));
    const mayExclude = hasUnits && role === 'group' && byWord.some(([word, rows]) => word && rows.length > 1);
    const onePer = { limits: [{ use: 1, per: `${label}`, max: 1 }] };
    const cause = `the words in ${quote(label)} keep no row out of the plan: ${quoteAll(words)}`;
    table.note('unused-words', (use) => {
      const ways = words.length > OFFERED_WORDS ? use('skipRows') : skips.map(use).join(' or ');
      const choice = mayExclude ? `; to buy at most one unit for each word, ${use(onePer)}` : '';
      return `${cause}; if some should, use ${ways}${choice}; otherwise ${use({ roles: [[label, role]] })}`;
    });
  }
}
