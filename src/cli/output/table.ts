// The result as a person reads it on a terminal.

import type { LineItem } from '../../io/index.js';
import { type Grid, printable, textOf } from '../../io/writers/grid.js';
import { states } from '../job/problem.js';
import { type Step, stepsOf } from './columns.js';
import { amountsLike, type Fact, figuresLike, promisedPercent } from './figures.js';
import { idOf, inputIndexOf, isWeighted, type Report } from './report.js';
import { factsOf, proofOf } from './summary.js';

const BAR_CELLS = 20;
const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];
/** A longer cell sticks out of its column, so that it does not widen every row. */
const WIDEST_COLUMN = 48;

const bold = (text: string, color: boolean): string => (color ? `\x1b[1m${text}\x1b[22m` : text);
const cyan = (text: string, color: boolean): string => (color ? `\x1b[36m${text}\x1b[39m` : text);

interface Column {
  heading: string;
  cells: string[];
  /** Text is aligned left, and numbers right. */
  isText?: boolean;
}

type Formatter = (numbers: number[]) => (number: number) => string;

/** Makes the columns of a table that has a row for each entry. */
export function columnsFor<Entry>(entries: Entry[]): {
  text(heading: string, cellOf: (entry: Entry) => string | undefined, isText?: boolean): Column;
  numeric(heading: string, numberOf: (entry: Entry) => number | null | undefined, like: Formatter): Column;
} {
  return {
    text: (heading, cellOf, isText = true) => ({ heading, cells: entries.map((entry) => cellOf(entry) ?? ''), isText }),
    numeric(heading, numberOf, like) {
      const numbers = entries.map(numberOf);
      const format = like(numbers.filter((number) => typeof number === 'number'));
      return { heading, cells: numbers.map((number) => (typeof number === 'number' ? format(number) : '')) };
    },
  };
}

export async function allocationTable(report: Report, color: boolean): Promise<string> {
  if (report.problem.objective === 'lines') return linesTable(report, color);
  const gains = report.result.allocation.map(({ gain }) => gain);
  return page(report, await withBars(allocationColumns(report), gains, color), color);
}

/** In the order of the input, as a log is read. */
async function linesTable(report: Report, color: boolean): Promise<string> {
  const items = report.result.allocation.map(({ item }) => item as LineItem).sort((a, b) => a.number - b.number);
  const { text } = columnsFor(items);
  const files = items.some(({ line, number }) => line !== number) ? [text('file', ({ file }) => file)] : [];
  const [heading, ...places] = await align([...files, text('line', ({ line }) => `${line}`, false)]);
  const lines = items.map((item, at) => `${places[at]}  ${printable(item.text.replaceAll('\t', ' '))}`);
  return page(report, [bold(`${heading}  text`, color), ...lines], color);
}

export async function rowsTable(report: Report, { header, rows }: Grid, color: boolean): Promise<string> {
  const columns = header.map((heading, at) => {
    return { heading, cells: rows.map((row) => textOf(row[at])), isText: at < header.length - 1 };
  });
  const [heading, ...lines] = await align(columns);
  return page(report, [bold(heading, color), ...lines], color);
}

function allocationColumns(report: Report): Column[] {
  const { result, problem, indexed, members } = report;
  const { allocation, value } = result;
  const { text, numeric } = columnsFor(allocation);
  const represented = members && columnsFor(members);
  const next = numeric(states(problem, 'cost') ? 'next/cost' : 'next', ({ nextRate }) => nextRate, figuresLike);
  for (const [at, { nextRate }] of allocation.entries()) if (nextRate === null) next.cells[at] = 'at cap';
  return [
    text('id', ({ item }) => idOf(item)),
    indexed && text('index', (entry) => `${inputIndexOf(report, entry)}`, false),
    states(problem, 'group') && text('group', ({ item }) => item.group),
    numeric('count', ({ count }) => count, amountsLike),
    states(problem, 'cost') && numeric('spend', ({ spent }) => spent, amountsLike),
    represented?.numeric('members', ({ rows }) => rows, amountsLike),
    isWeighted(report) && represented?.numeric('weight', ({ weight }) => weight, figuresLike),
    allocation.some(({ nextRate }) => typeof nextRate === 'number') && next,
    numeric('gain', ({ gain }) => gain, figuresLike),
    text('share', ({ gain }) => `${(value > 0 ? (100 * gain) / value : 0).toFixed(1)}%`, false),
  ].filter((column) => typeof column === 'object');
}

function frontierTable(steps: Step[], color: boolean): Promise<string[]> {
  const { text, numeric } = columnsFor(steps);
  const columns = [
    numeric('budget', ({ budget }) => budget, amountsLike),
    numeric('spent', ({ spent }) => spent, amountsLike),
    numeric('value', ({ value }) => value, figuresLike),
    numeric('added', ({ added }) => added, figuresLike),
    numeric('added/budget', ({ rate }) => rate, figuresLike),
    text('proven', ({ proven }) => (proven === null ? '' : promisedPercent(proven)), false),
  ];
  const values = steps.map(({ value }) => value);
  return withBars(columns, values, color);
}

async function page(report: Report, table: string[], color: boolean): Promise<string> {
  const { frontier } = report.result;
  const facts = factLines(factsOf(report), color).concat(proofOf(report) ?? []);
  return layOut([table, frontier && (await frontierTable(stepsOf(frontier), color)), facts]);
}

export const factLines = (facts: Fact[], color: boolean): string[] =>
  facts.map(([label, text]) => `${bold(label.padEnd(10), color)} ${printable(text)}`);

/** The first block is the allocation's table, with its heading. */
export function layOut([table, ...rest]: [string[], ...(string[] | undefined)[]]): string {
  const blocks = [table.length > 1 ? table : ['Nothing was allotted.'], ...rest];
  return `${blocks.flatMap((lines) => lines?.join('\n') ?? []).join('\n\n')}\n`;
}

export async function withBars(columns: Column[], sizes: number[], color: boolean): Promise<string[]> {
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const [heading, ...lines] = await align(columns);
  return [bold(heading, color), ...lines.map((line, at) => `${line}  ${cyan(bar(sizes[at] / largest), color)}`)];
}

/** The line of headings, and one for each row. */
export async function align(columns: Column[]): Promise<string[]> {
  const all = columns.map(({ heading, cells }) => [heading, ...cells].map((cell) => printable(cell)));
  const widthOf = await measureFor(all.flat());
  const padded = all.map((texts, column) => {
    const sizes = texts.map(widthOf);
    const width = sizes.reduce((most, size) => Math.max(most, Math.min(WIDEST_COLUMN, size)), 0);
    return texts.map((text, at) => {
      const gap = ' '.repeat(Math.max(0, width - sizes[at]));
      return columns[column].isText ? text + gap : gap + text;
    });
  });
  return padded[0].map((_, line) => padded.map((cells) => cells[line]).join('  '));
}

function bar(share: number): string {
  const eighths = share > 0 ? Math.max(1, Math.round(share * BAR_CELLS * 8)) : 0;
  return '█'.repeat(Math.floor(eighths / 8)) + EIGHTHS[eighths % 8];
}

const isPlain = (text: string): boolean => /^[ -~]*$/.test(text);

/** How many cells of a terminal each of these texts takes. Unicode's tables would add a sixth to a short run. */
async function measureFor(texts: string[]): Promise<(text: string) => number> {
  if (texts.every(isPlain)) return (text) => text.length;
  const { default: stringWidth } = await import('string-width');
  return (text) => (isPlain(text) ? text.length : stringWidth(text));
}
