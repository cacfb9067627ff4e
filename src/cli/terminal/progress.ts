import { counted, withCommas } from '../../io/wording.js';
import { isTerminal, showStatus } from './terminal.js';

export interface BytesRead {
  bytesRead: number;
  totalBytes?: number;
}

export interface Standing extends BytesRead {
  items: number;
  /** Of the best allocation so far. */
  value: number;
  /** Such as "pass 2". */
  phase?: string;
}

/** Also the delay before the first drawing, so that a quick run shows no bar. */
const REDRAW_MS = 200;
const BAR_CELLS = 20;

/** Keeps a line on standard error up to date, if that is a terminal. Returns the function that erases it. */
function keepDrawing(parts: (seconds: number) => (string | undefined)[]): () => void {
  if (!isTerminal(process.stderr)) return () => undefined;
  const started = performance.now();
  const timer = setInterval(() => {
    const line = parts((performance.now() - started) / 1000)
      .filter(Boolean)
      .join('  ');
    showStatus(line.slice(0, (process.stderr.columns || 80) - 1));
  }, REDRAW_MS);
  return () => {
    clearInterval(timer);
    showStatus('');
  };
}

/** A bar for a pass over the input. Returns the function that erases it. */
export function showProgress(standing: () => Standing): () => void {
  const itemsBefore = standing().items;
  return keepDrawing((seconds) => {
    const { items, value, phase, ...bytes } = standing();
    if (items <= itemsBefore)
      return [phase, position(bytes), 'reading', `${(bytes.bytesRead / 1e6 / seconds).toFixed(1)} MB/s`];
    const rate = withCommas(Math.round((items - itemsBefore) / seconds));
    return [phase, position(bytes), counted(items, 'item'), `${rate}/s`, best(value)];
  });
}

/** Names any other phase while it lasts, with its bar if it reads, or else with the best value so far. */
export async function showActivity<T>(
  name: string,
  work: () => Promise<T>,
  watched?: BytesRead | { value: number },
): Promise<T> {
  const hide = keepDrawing((seconds) => [
    name,
    watched && ('value' in watched ? best(watched.value) : position(watched)),
    `${seconds.toFixed(0)} s`,
  ]);
  try {
    return await work();
  } finally {
    hide();
  }
}

/** For work of the library that reports its best value as it goes. */
export function showSolving<T>(
  name: string,
  work: (onProgress: (best: { value: number }) => void) => Promise<T>,
): Promise<T> {
  const latest = { value: 0 };
  return showActivity(name, () => work(({ value }) => Object.assign(latest, { value })), latest);
}

function best(value: number): string | undefined {
  // An objective that holds all rows has no best before they are in.
  return value > 0 ? `best ${Number(value.toPrecision(6))}` : undefined;
}

function position({ bytesRead, totalBytes }: BytesRead): string {
  if (!totalBytes) return `${(bytesRead / 1e6).toFixed(1)} MB`;
  const share = Math.min(1, bytesRead / totalBytes);
  return `${'█'.repeat(Math.floor(share * BAR_CELLS)).padEnd(BAR_CELLS, '░')} ${Math.floor(share * 100)}%`;
}
