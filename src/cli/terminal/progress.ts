import { counted, isTerminal, showStatus } from './terminal.js';

export interface Standing {
  bytesRead: number;
  totalBytes?: number;
  items: number;
  /** Of the best allocation so far. */
  value: number;
}

/** Also the delay before the first drawing, so that a quick run shows no bar. */
const REDRAW_MS = 200;
const BAR_CELLS = 20;

/** Draws a progress bar on standard error if that is a terminal. Returns the function that erases it. */
export function showProgress(standing: () => Standing): () => void {
  if (!isTerminal(process.stderr)) return () => undefined;
  const started = performance.now();
  const itemsBefore = standing().items;
  const timer = setInterval(() => {
    const { items, value, bytesRead, totalBytes } = standing();
    const seconds = (performance.now() - started) / 1000;
    const parts = [position(bytesRead, totalBytes)];
    if (items > itemsBefore) {
      const rate = Math.round((items - itemsBefore) / seconds).toLocaleString('en-US');
      parts.push(counted(items, 'item'), `${rate}/s`, `best ${Number(value.toPrecision(6))}`);
    } else {
      parts.push('reading', `${(bytesRead / 1e6 / seconds).toFixed(1)} MB/s`);
    }
    showStatus(parts.join('  ').slice(0, (process.stderr.columns || 80) - 1));
  }, REDRAW_MS);
  return () => {
    clearInterval(timer);
    showStatus('');
  };
}

function position(bytesRead: number, totalBytes?: number): string {
  if (!totalBytes) return `${(bytesRead / 1e6).toFixed(1)} MB`;
  const share = Math.min(1, bytesRead / totalBytes);
  return `${'█'.repeat(Math.floor(share * BAR_CELLS)).padEnd(BAR_CELLS, '░')} ${Math.floor(share * 100)}%`;
}
