/** As a delimiter, a space stands for any run of spaces and tabs. */
export const WHITESPACE = ' ';

/** What MovieLens and terminals put between cells. */
const LONG_DELIMITERS = ['::', '│'];

/** One ASCII character that is part of no number or word, and neither a quote nor a line end; or a long one. */
export function isDelimiter(text: string): boolean {
  return (text.length === 1 && text < '\x7f' && !/[\w"\r\n.+-]/.test(text)) || LONG_DELIMITERS.includes(text);
}

/** How lines are cut into cells. */
export interface Dialect {
  delimiter: string;
  quotes: boolean;
  /** The quote is `'`. */
  singleQuotes?: boolean;
  /** Each line also starts and ends with the delimiter, as in Markdown. */
  framed?: boolean;
  /** The cells are padded, and those after the first start at these characters. */
  starts?: number[];
  /** All text is in quotes, so a bare NA is no text but an empty cell, as R writes it. */
  quotesAllText?: boolean;
}
