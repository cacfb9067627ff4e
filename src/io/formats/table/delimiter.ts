/** As a delimiter, a space stands for any run of spaces and tabs. */
export const WHITESPACE = ' ';

/** One ASCII character that is part of no number or word, and neither a quote nor a line end. */
export function isDelimiter(text: string): boolean {
  return text.length === 1 && text < '\x7f' && !/[\w"\r\n.+-]/.test(text);
}
