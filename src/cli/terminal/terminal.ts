import { counted } from '../../io/wording.js';
import { printable } from '../../io/writers/grid.js';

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

let frame: string[] = [];

/** Replaces the text on standard output, a terminal, that the last call drew; `''` erases it. */
export function showFrame(text: string): void {
  const lines = text.split('\n').slice(0, -1);
  if (lines.length + frame.length === 0) return;
  // The cursor cannot go back to what has scrolled away, so rows from the table's end make room for the summary.
  const excess = lines.length - ((process.stdout.rows || 24) - 1);
  const from = Math.max(0, lines.indexOf('') - excess - 1);
  if (excess > 0) lines.splice(from, excess + 1, `… ${counted(excess + 1, 'more line')}`);
  const back = frame.length > 0 ? `\r\x1b[${frame.length}A` : '';
  // With wrapping off, the terminal cuts a long line at its edge. Erasing first would fill tmux's history.
  process.stdout.write(`${back}\x1b[?7l${lines.map((line) => `${line}\x1b[K\n`).join('')}\x1b[?7h\x1b[J`);
  frame = lines;
}

/** One message on standard error. It may quote the input, so it is made printable. */
export function say(message: string): void {
  showStatus('');
  const drawn = frame.map((line) => `${line}\n`).join('');
  showFrame('');
  process.stderr.write(`allot: ${printable(withoutPasswords(message))}\n`);
  showFrame(drawn);
}
