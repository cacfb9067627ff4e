import type { Collector } from '../../collector.js';
import { Fault, quote, quoteAll } from '../../errors.js';
import { limits } from '../../limits.js';
import { looksMissing, looksNumeric, type NumberStyle, provenMark } from '../../numbers.js';
import type { ReadOptions } from '../../types.js';
import { filledWidth } from './cells.js';
import { isDelimiter } from './delimiter.js';
import { HeaderJudge } from './header.js';
import { detectDelimiter, type SampleRow, splitRow, splitSample } from './sample.js';

/** All that the top of a table says about reading its rows. It holds from any row on. */
export interface Layout {
  delimiter: string;
  names: string[] | null;
  width: number;
  /** Lines above the first row of data. */
  linesAbove: number;
  /** Columns in which the first rows have more words than numbers. */
  textColumns: number[];
  style: NumberStyle;
}

type Frame = Pick<Layout, 'names' | 'width' | 'linesAbove'> & { body: SampleRow[] };
type Reporter = Pick<Collector<unknown>, 'options' | 'note' | 'locate'>;

/** A layout whose number style is still open, and the rows of the sample that are data. */
export interface Sampled {
  layout: Omit<Layout, 'style'>;
  body: SampleRow[];
}

/** Undefined if the lines hold no rows. */
export function detectLayout(sample: string[], headerWords: string[], reporter: Reporter): Sampled | undefined {
  const { options } = reporter;
  const comments = commentMarks(options);
  const declared = /^"?sep=([\t -~])/i.exec(sample[0] ?? '')?.[1];
  const lines = declared ? sample.with(0, '') : sample;
  const delimiter = options.delimiter ?? declared ?? detectDelimiter(lines, comments);
  if (!isDelimiter(delimiter)) {
    throw reporter.locate(
      new Fault('table', (use) => `${quote(delimiter)} cannot be the delimiter; set another with ${use('delimiter')}`),
    );
  }
  const rows = splitSample(lines, delimiter, comments);
  if (rows.length === 0) {
    if (lines.some((line) => /^\s*[#%]/.test(line)))
      reporter.note('comments', (use) => `all lines are comments; see ${use({ comments: '' })}`);
    return undefined;
  }

  const { body, names, width, ...frame } = findFrame(lines, rows, delimiter, headerWords, reporter);
  const linesAbove = Math.max(frame.linesAbove, options.skipLines ?? 0, declared ? 1 : 0);
  return { layout: { delimiter, names, width, linesAbove, textColumns: textColumnsOf(body, width) }, body };
}

/** Only the columns that are read as numbers count: an id such as 1.2 says nothing about decimal marks. */
export function detectStyle({ layout, body }: Sampled, columns: number[], reporter: Reporter): NumberStyle {
  const cells = body.flatMap((row) => columns.map((column) => row.cells[column] ?? ''));
  const mark = reporter.options.decimal ?? provenMark(cells);
  if (mark) return mark;
  // Semicolons part the cells where commas are decimal marks, and commas where they are not.
  if (layout.delimiter !== ',') return layout.delimiter === ';' ? 'unknown' : 'likelyPoint';
  if (cells.some((cell) => cell.includes(',') && looksNumeric(cell))) {
    reporter.note(
      'thousands',
      (use) => `commas in numbers were taken to part thousands; ${use({ decimal: ',' })} reads them as decimal marks`,
    );
  }
  return '.';
}

function findFrame(lines: string[], rows: SampleRow[], delimiter: string, words: string[], reporter: Reporter): Frame {
  const { options } = reporter;
  const judge = new HeaderJudge(rows, delimiter, words);
  const { index, kind } = judge.findStart(options.header);
  // Whoever counted the lines above the table has said where it starts.
  const first = options.skipLines === undefined ? index : 0;
  const start = rows[first];
  const tooWide = lines.findIndex(
    (line) => line.length > limits.columns && line.split(delimiter).length > limits.columns,
  );
  if (tooWide >= 0) {
    throw reporter.locate(
      new Fault('table', `the row has more than the limit of ${limits.columns} cells`),
      tooWide + 1,
    );
  }
  if (first > 0) {
    const count = first === 1 ? '1 row' : `${first} rows`;
    reporter.note(
      'title',
      `passed over ${count} above the table, from ${quote(lines[rows[0].line - 1])}`,
      rows[0].line,
    );
  }

  if (kind === 'header') {
    const body = rows.slice(first + 1);
    if (options.header === undefined && body.length > 0 && judge.isGuess(start.cells)) {
      reporter.note(
        'guessed-header',
        (use) => `${quoteAll(start.cells)} was taken as the header; ${use({ header: false })} reads it as data`,
        start.line,
      );
    }
    // R leaves out the name of the column of row labels, and quotes the others.
    const unlabelled = start.cells.length === judge.width - 1 && isLabelledByR(lines, start, body);
    return namedFrame(unlabelled ? ['', ...start.cells] : start.cells, start.lastLine, body);
  }

  const body = rows.slice(first);
  const above = lines.slice(0, start.line - 1).findLastIndex((line) => line.trim() !== '');
  if (options.header !== false && options.comments === undefined && lines[above]?.startsWith('#')) {
    const { cells } = splitRow([lines[above].slice(1)], 0, delimiter);
    if (judge.namesColumns(cells)) return namedFrame(cells, above + 1, body);
  }
  if (kind === 'unclear') {
    throw reporter.locate(
      new Fault(
        'which-header',
        (use) =>
          `${quoteAll(start.cells)} may be a header or data; say which with ${use({ header: true })} or ${use({ header: false })}`,
      ),
      start.line,
    );
  }
  const regular = body.filter((row) => row.cells.length === judge.width);
  const width = Math.max(1, ...regular.map((row) => filledWidth(row.cells)));
  return { names: null, width, linesAbove: rows[first - 1]?.lastLine ?? 0, body };
}

/** Columns at the end with neither a name nor values come from a delimiter after the last cell. */
function namedFrame(cells: string[], linesAbove: number, body: SampleRow[]): Frame {
  const filled = body.filter((row) => row.cells.length === cells.length).map((row) => filledWidth(row.cells));
  const width = Math.max(filledWidth(cells), ...filled);
  return { names: cells.slice(0, width), width, linesAbove, body };
}

function isLabelledByR(lines: string[], header: SampleRow, body: SampleRow[]): boolean {
  return body.length > 0 && [header, ...body].every((row) => lines[row.line - 1].startsWith('"'));
}

function textColumnsOf(body: SampleRow[], width: number): number[] {
  const columns: number[] = [];
  for (let column = 0; column < width; column++) {
    const cells = body.map((row) => row.cells[column] ?? '').filter((cell) => !looksMissing(cell));
    if (cells.filter(looksNumeric).length < cells.length / 2) columns.push(column);
  }
  return columns;
}

export function commentMarks({ comments = '#%' }: ReadOptions): string {
  return comments;
}
