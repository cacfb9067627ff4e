import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { digits } from '../../test/support/samples.js';
import { seeded } from './work.js';

export const fourDecimals = (number) => Math.round(number * 1e4) / 1e4;

/** Calls `use` with a CSV of the digits, over and over, each entry times seeded noise. */
export function withCsv(rows, use, spell = fourDecimals) {
  const random = seeded(1);
  const noisy = (entry) => spell(entry * Math.exp(random() - 0.5));
  const folder = mkdtempSync(join(tmpdir(), 'allot-bench-'));
  const path = join(folder, 'rows.csv');
  try {
    writeFileSync(path, `id,${digits[0].map((_, column) => `p${column}`)}\n`);
    for (let first = 0; first < rows; first += digits.length) {
      const block = digits.slice(0, rows - first).map((digit, at) => `r${first + at},${digit.map(noisy)}\n`);
      appendFileSync(path, block.join(''));
    }
    return use(path);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
