import Papa from 'papaparse';
import type { Outcome } from '../protocol.js';
import { element } from './dom.js';

/** A spreadsheet would run a cell that starts so. */
const FORMULA = /^[=+\-@\t\r]/;

export function download(outcome: Outcome, format: 'csv' | 'json'): void {
  const allocation = outcome.allocation.map(({ id, index, count, gain }) => ({ id, index, count, gain }));
  const text =
    format === 'json'
      ? JSON.stringify({ ...outcome, allocation }, null, 2)
      : Papa.unparse({ fields: ['id', 'count', 'gain'], data: allocation }, { escapeFormulae: FORMULA, newline: '\n' });
  const href = URL.createObjectURL(
    new Blob([text, '\n'], { type: format === 'csv' ? 'text/csv' : 'application/json' }),
  );
  Object.assign(element('a'), { href, download: `allocation.${format}` }).click();
  URL.revokeObjectURL(href);
}
