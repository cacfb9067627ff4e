// The first rows, with what each column was taken for.
import type { ColumnUse, Inspection } from 'allot/io';
import { ROLE_LABELS } from '../../model/controls.js';
import type { ColumnRole, Settings } from '../../model/settings.js';
import { byId, element, rebuild, setText, styled, tableHead } from '../dom.js';
import { whole } from '../format.js';
import { titleOf } from './pickers.js';
import { ROLE_NAMES, setUsed } from './reading.js';

const MOST_COLUMNS = 70;
const LONGEST_CELL = 40;

function dataWord({ objective, reading }: Settings): string {
  if (objective === 'reach') return reading.wide === 'items-in-columns' ? 'Channel' : 'Audience';
  return { curves: 'Return', design: 'Factor' }[objective as string] ?? 'Measure';
}

function headingOf(settings: Settings, column: ColumnUse): HTMLElement {
  const { objective, reading, sizeColumn } = settings;
  const roles = Object.keys(ROLE_NAMES) as ColumnRole[];
  // A reader that stopped short has given no roles, and those of the pickers stand in.
  const role = roles.find((one) => ROLE_NAMES[one] === column.role || reading[one] === column.number);
  const isMatrixCell = reading.wide !== undefined && role === 'weight';
  const tag = (className: string, ...content: (Node | string)[]): HTMLElement =>
    element('div', styled(className, element('label', ...content)), element('b', titleOf(column)));
  if (column.number === sizeColumn) return tag('role', 'Audience size');
  if (role && !isMatrixCell) return tag('role', ROLE_LABELS[role]);
  const used = column.role !== 'unused';
  const hasData = objective === 'curves' ? reading.values : objective !== 'reach' || reading.wide;
  const words = used ? dataWord(settings) : 'Left out';
  if (!hasData) return tag(used ? 'role' : 'role unused', words);
  const box = Object.assign(element('input'), { type: 'checkbox', checked: used, id: `use-${column.number}` });
  box.ariaLabel = `Use ${titleOf(column)} as data`;
  box.onchange = () => setUsed(settings, column.number, box.checked);
  return tag(used ? 'role' : 'role unused', box, words);
}

export function showPreview(settings: Settings, inspection: Inspection | undefined): void {
  const columns = inspection?.understood?.columns ?? [];
  const rows = (inspection?.rows ?? []).map((cells) => {
    const texts = cells
      .slice(0, MOST_COLUMNS)
      .map((cell) => (cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL)}…` : cell));
    return element('tr', ...texts.map((text) => element('td', text)));
  });
  const head = tableHead(...columns.slice(0, MOST_COLUMNS).map((column) => headingOf(settings, column)));
  rebuild('preview', [head, element('tbody', ...rows)]);
  byId('preview-box').hidden = rows.length === 0;
  const cut = columns.length > MOST_COLUMNS ? `, and ${MOST_COLUMNS} of its ${whole(columns.length)} columns` : '';
  setText('data-summary', rows.length > 0 ? `the first rows of ${settings.file.name}${cut}` : '');
}
