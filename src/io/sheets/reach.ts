// A sheet as channels and the audiences that they reach: a matrix either way round, or a list.

import { textsInCell } from '../rows/lists.js';
import { quote } from '../wording.js';
import { readName } from './amounts.js';
import { REACHES, rolesNamed, TERMS, type Term } from './roles.js';
import { agreedRow, itemOf, onlyRow, rowsByName } from './rows.js';
import { type Column, holdsLists, type Table } from './table.js';
import type { SheetContents, SheetItem } from './types.js';

/** With no column, the item reaches all of the audience. */
type Edge = [audience: string, row: number, column: Column | undefined];

/** In a matrix, a row may be named as a column would be: "Size" or "Price". */
function roleOfRow(table: Table, name: string, row: number): 'size' | Term | undefined {
  const roles = rolesNamed(readName(name).words).filter((role) => role === 'size' || TERMS.includes(role as Term));
  if (roles.length > 1 || (roles.length === 1 && readName(name).multiple !== 1)) {
    const advice = 'name it like "Max spend" or "Max units", with amounts in full';
    throw table.refusal('which-role', `the row ${quote(name)} may be money or units; ${advice}`, row);
  }
  if (roles.length > 0) table.note('row-role', `the row ${quote(name)} is read as the ${roles[0]}`);
  return roles[0] as 'size' | Term | undefined;
}

export function readSheetReach(table: Table): SheetContents {
  const shares = table.withRole(...REACHES);
  const [[names], [audiences], [size]] = [table.withRole('name'), table.withRole('audience'), table.withRole('size')];
  const sizes = new Map<string, number | undefined>();
  const channels: [SheetItem, Edge[]][] = [];
  const titleOf = ({ name, number }: Column): string => name.normalize() || `${number}`;
  const isList = names && audiences;
  const hasStrayColumn = audiences ? table.withRole('use', ...TERMS).length > 0 : size !== undefined;
  if (isList ? shares.length > 1 : shares.length === 0 || hasStrayColumn) {
    const ways =
      'a row for each channel and a column of shares for each audience; the other way round; or a list of name, audience and share';
    throw table.refusal('no-audience', (use) => `the roles do not give ${ways}; see ${use('roles')}`);
  }

  if (isList) {
    for (const [id, rows] of rowsByName(table)) {
      const listed = (row: number): string[] =>
        holdsLists(audiences) ? textsInCell(`${audiences.cells[row]}`) : [table.textAt(row, [audiences])];
      const edges = rows.flatMap((row) => listed(row).map((name): Edge => [name, row, shares[0]]));
      channels.push([itemOf(table, id, rows), edges]);
    }
    for (const [name, rows] of size ? rowsByName(table, [audiences]) : [])
      sizes.set(name, size.values[agreedRow(table, name, rows, size)]);
  } else if (audiences) {
    for (const column of shares)
      channels.push([{ id: titleOf(column), ...table.origins[0], terms: {}, cells: new Map() }, []]);
    for (const [name, rows] of rowsByName(table, [audiences])) {
      const row = onlyRow(table, name, rows);
      const role = roleOfRow(table, name, row);
      if (!role) sizes.set(name, size?.values[agreedRow(table, name, rows, size)]);
      for (const [at, [item, edges]] of channels.entries()) {
        if (!role) edges.push([name, row, shares[at]]);
        else if (role !== 'size' && shares[at].values[row] >= 0) item.terms[role] = shares[at].values[row];
      }
    }
  } else {
    for (const [id, rows] of rowsByName(table)) {
      const row = onlyRow(table, id, rows);
      if (rolesNamed(readName(id).words)[0] === 'size' && roleOfRow(table, id, row)) {
        for (const column of shares) sizes.set(titleOf(column), column.values[row] || undefined);
      } else channels.push([itemOf(table, id, rows), shares.map((column) => [titleOf(column), row, column])]);
    }
  }

  function shareOf([audience, row, column]: Edge): number {
    if (!sizes.has(audience)) sizes.set(audience, undefined);
    if (!column) return 1;
    const whole =
      { percent: 100, people: sizes.get(audience) }[column.role as string] ?? (column.role === 'share' ? 1 : undefined);
    if (!whole) {
      const cause = `numbers of people need the size of ${quote(audience)}`;
      throw table.refusal('no-size', `${cause}; add a row or a column named "Size"`);
    }
    const share = ((column.values[row] || 0) * (table.options.scale ?? 1)) / whole;
    if (share <= 1) return share;
    const cause = `${quote(column.cells[row])} is more than all of the audience`;
    throw table.refusal('not-a-probability', cause, row, column);
  }

  const items = channels.map(([item, edges]) => ({
    ...item,
    targets: edges.map(([name]) => name),
    probabilities: edges.map(shareOf),
  }));
  return { items, sizes };
}
