import { printable } from '../../io/writers/printable.js';

export { printable };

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
