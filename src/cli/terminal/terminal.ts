/** Characters that move the cursor, start an escape sequence or reorder the text around them. */
const CONTROLS = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Spells control characters out as JSON does, except those in `allowed`. */
export function printable(text: string, allowed = ''): string {
  return text.replace(CONTROLS, (character) =>
    allowed.includes(character) ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** For a URL that lands in a message by a slip, such as a misspelt flag before it. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/\/).*@/gi, '$1…@').replace(/([?&]password=)[^\s&']*/gi, '$1…');
}

export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== 'dumb';
}

export function wantsColor(stream: NodeJS.WriteStream): boolean {
  return isTerminal(stream) && !process.env.NO_COLOR;
}

const ERASE_LINE = '\r\x1b[K';
let statusShown = false;

/** Replaces the line of status on standard error; `''` erases it. */
export function showStatus(text: string): void {
  if (text !== '' || statusShown) process.stderr.write(ERASE_LINE + text);
  statusShown = text !== '';
}

/** One message on standard error. It may quote the input, so it is made printable. */
export function say(message: string): void {
  showStatus('');
  process.stderr.write(`allot: ${printable(withoutPasswords(message))}\n`);
}

export { counted } from '../../io/findings.js';

/** An amount for a message, without the noise in a double's last digits. */
export function figure(amount: number): string {
  return amount.toLocaleString('en-US', { maximumSignificantDigits: 12 });
}
