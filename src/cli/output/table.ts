import stringWidth from 'string-width';
import { counted, printable } from '../terminal/terminal.js';
import { type Grid, idOf, type Report } from './report.js';

const BAR_CELLS = 20;
const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];
/** A longer cell sticks out of its column, so that it does not widen every row. */
const WIDEST_COLUMN = 48;

const bold = (text: string, color: boolean): string => (color ? `\x1b[1m${text}\x1b[22m` : text);
const cyan = (text: string, color: boolean): string => (color ? `\x1b[36m${text}\x1b[39m` : text);

export function allocationTable(report: Report, color: boolean): string {
  const { allocation, value } = report.result;
  const largest = allocation.reduce((most, { gain }) => Math.max(most, gain), 0);
  const rows = allocation.map(({ item, count, gain }) => [
    idOf(item),
    count.toLocaleString('en-US'),
    formatLike(gain, largest),
    `${(value > 0 ? (100 * gain) / value : 0).toFixed(1)}%`,
  ]);
  const [header, ...lines] = align({ header: ['id', 'count', 'gain', 'share'], rows }, (column) => column > 0);
  const withBars = lines.map((line, at) => `${line}  ${cyan(bar(allocation[at].gain / largest), color)}`);
  return page(report, header, withBars, color);
}

export function rowsTable(report: Report, grid: Grid, color: boolean): string {
  const [header, ...lines] = align(grid, (column) => column === grid.header.length - 1);
  return page(report, header, lines, color);
}

function page(report: Report, header: string, lines: string[], color: boolean): string {
  const table = lines.length > 0 ? [bold(header, color), ...lines] : ['Nothing was allotted.'];
  const facts = summary(report).map(([label, text]) => `${bold(label.padEnd(10), color)} ${text}`);
  return `${[...table, '', ...facts].join('\n')}\n`;
}

function align({ header, rows }: Grid, isRightAligned: (column: number) => boolean): string[] {
  const cells = [header, ...rows].map((row) => row.map((cell) => printable(cell)));
  const sizes = cells.map((row) => row.map((cell) => (/^[ -~]*$/.test(cell) ? cell.length : stringWidth(cell))));
  const widths = header.map((_, column) => sizes.reduce((most, row) => Math.max(most, row[column]), 0));
  return cells.map((row, at) => {
    const padded = row.map((cell, column) => {
      const gap = ' '.repeat(Math.max(0, Math.min(widths[column], WIDEST_COLUMN) - sizes[at][column]));
      return isRightAligned(column) ? gap + cell : cell + gap;
    });
    return padded.join('  ');
  });
}

function bar(share: number): string {
  const eighths = share > 0 ? Math.max(1, Math.round(share * BAR_CELLS * 8)) : 0;
  return '█'.repeat(Math.floor(eighths / 8)) + EIGHTHS[eighths % 8];
}

/** With as many decimals as give `largest` six digits, so that a column lines up. */
function formatLike(number: number, largest: number): string {
  if (largest < 1e-4 || largest >= 1e15) return number.toExponential(4);
  return number.toFixed(Math.max(0, 5 - Math.floor(Math.log10(largest))));
}

function formatValue(value: number): string {
  return `${value >= 1 && value < 1e9 ? Number(value.toFixed(6)) : Number(value.toPrecision(value < 1 ? 7 : 15))}`;
}

/** Rounded down, since it is a promise. */
function percent(share: number): string {
  return `${Math.floor(Math.min(1, share) * 1000 + 1e-9) / 10}%`;
}

function summary({ result, budget, partial, skipped }: Report): [label: string, text: string][] {
  const { allocation, value, used, guarantee, upperBound, stats } = result;
  const facts: [string, string][] = [];
  if (partial)
    facts.push(['Partial', `interrupted; all of this is for the first ${counted(stats.items, 'item')} only`]);
  const chosen = `${allocation.length.toLocaleString('en-US')} of ${counted(stats.items, 'item')}`;
  facts.push(['Value', formatValue(value)]);
  facts.push(['Used', `${used.toLocaleString('en-US')} of ${counted(budget, 'unit')}, on ${chosen}`]);
  facts.push([
    'Guarantee',
    guarantee
      ? `at least ${percent(guarantee)} of the best possible value, on any input`
      : 'none is proven for this run',
  ]);
  if (upperBound) {
    const share = `this result has at least ${percent(value / upperBound)} of the best`;
    facts.push(['Bound', `no allocation beats ${formatValue(upperBound)} here, so ${share}`]);
  }
  if (skipped) facts.push(['Skipped', counted(skipped, 'bad row')]);
  return facts;
}
