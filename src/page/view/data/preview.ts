// The first rows, with each column's role above it. A column that is in question is marked, and asks.

import { ROLES, type SheetColumn } from 'allot/io';
import { capitalized } from '../../model/controls.js';
import type { Preview } from '../../model/protocol.js';
import type { Follow } from '../../model/settings.js';
import { byId, element, fillTable, setText, styled } from '../dom.js';
import { whole } from '../format.js';
import { select } from './pickers.js';

const MOST_COLUMNS = 70;
const LONGEST_CELL = 40;

const titleOf = ({ name, number }: SheetColumn): string => name || `Column ${number}`;

function headingOf(column: SheetColumn, { roles }: Preview, follow: Follow): HTMLElement {
  const { number, label, role } = column;
  const choices = roles.map((one): [unknown, string] => [one, capitalized(ROLES[one])]);
  const picker = select(`role-${number}`, role ? choices : [[undefined, 'What is this?'], ...choices], role, (chosen) =>
    follow({ roles: [[label, chosen]] }),
  );
  picker.ariaLabel = `Role of ${titleOf(column)}`;
  const state = role === 'ignore' ? 'unused' : role ? '' : 'asks';
  return element('div', styled(`role ${state}`, picker), element('b', titleOf(column)));
}

export function showPreview(file: File, preview: Preview, follow: Follow): void {
  const { columns } = preview;
  const rows = preview.rows.map((cells) => {
    const texts = cells
      .slice(0, MOST_COLUMNS)
      .map((cell) => (cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL)}…` : cell));
    return element('tr', ...texts.map((text) => element('td', text)));
  });
  const headings = columns.slice(0, MOST_COLUMNS).map((column) => headingOf(column, preview, follow));
  fillTable('preview', headings, rows);
  const box = Object.assign(byId('preview-box'), { hidden: rows.length === 0 });
  const asking = box.querySelector<HTMLElement>('th:has(.asks)');
  if (asking) box.scrollLeft = asking.offsetLeft + asking.offsetWidth - box.clientWidth;
  const cut = columns.length > MOST_COLUMNS ? `, and ${MOST_COLUMNS} of its ${whole(columns.length)} columns` : '';
  setText('data-summary', rows.length > 0 ? `the first rows of ${file.name}${cut}` : '');
}
