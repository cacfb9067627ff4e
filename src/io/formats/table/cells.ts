import Papa from 'papaparse';
import { Fault } from '../../errors.js';
import { limits } from '../../limits.js';
import { WHITESPACE } from './delimiter.js';

const QUOTED = '"[^"]*(?:""[^"]*)*"?';

/** Splits lines into trimmed cells with Papa Parse, joining the lines that a quoted cell spans. */
export class CellSplitter {
  private readonly parser: Papa.Parser;
  /** Finds the blanks that Papa Parse would take for content. */
  private readonly padding: RegExp;
  private open: string[] = [];
  private openLength = 0;

  constructor(private readonly delimiter: string) {
    this.parser = new Papa.Parser({ delimiter, newline: '\n' });
    const escaped = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}`;
    this.padding =
      delimiter === WHITESPACE
        ? new RegExp(`(^|[ \\t])[ \\t]*(${QUOTED}|)`, 'g')
        : new RegExp(`(^|${escaped}) *(${QUOTED})`, 'g');
  }

  /** Lines taken so far for a row whose quote is still open. */
  get openLines(): number {
    return this.open.length;
  }

  /** The cells of the row that this line completes; undefined while a quote is open. */
  push(line: string): string[] | undefined {
    if (this.open.length > 0 && !line.includes('"')) return this.hold(line);
    const spansLines = this.open.length > 0;
    const text = spansLines ? `${this.open.join('\n')}\n${line}` : line;
    const { data, errors }: Papa.ParseResult<string[]> = this.parser.parse(this.unpad(text), 0, false);
    if (errors[0]?.code === 'MissingQuotes') return this.hold(line);
    this.open = [];
    this.openLength = 0;

    let cells = data[0] ?? [''];
    if (errors.length > 0) {
      if (spansLines) throw unclosedQuote();
      // Many programs write tab-separated text with no quoting at all.
      if (this.delimiter !== '\t')
        throw new Fault('table', 'text follows a closing quote; write a quote inside quotes as ""');
      cells = line.split('\t');
    }
    if (cells.length > limits.columns) {
      throw new Fault('table', `the row has more than the limit of ${limits.columns} cells`, { fatal: true });
    }
    return cells.map((cell) => cell.trim());
  }

  private unpad(text: string): string {
    if (this.delimiter !== WHITESPACE) {
      return text.includes('"') ? text.replace(this.padding, '$1$2').replace(/" +$/, '"') : text;
    }
    return text.trim().replace(this.padding, (_, gap: string, quoted: string) => (gap ? ` ${quoted}` : quoted));
  }

  private hold(line: string): undefined {
    this.open.push(line);
    this.openLength += line.length;
    if (this.open.length > limits.quotedLines || this.openLength > limits.lineBytes) throw unclosedQuote();
    return undefined;
  }
}

/** Fatal, since the quote may have swallowed any number of good rows. */
export function unclosedQuote(code = 'open-quote'): Fault {
  return new Fault(code, 'a quote opens in this row and is not closed; close or remove it', { fatal: true });
}

/** The width of a row without the empty cells at its end. */
export function filledWidth(cells: string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

export function isComment(line: string, marks: string): boolean {
  const first = line.trimStart()[0];
  return first !== undefined && marks.includes(first);
}
