// A real shortage: the built package in a Node whose WebAssembly memories stop at 8 MiB.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, it } from 'vitest';

let report;
beforeAll(() => {
  const program = fileURLToPath(new URL('../support/fill-memory.js', import.meta.url));
  report = JSON.parse(execFileSync(process.execPath, ['--wasm-max-mem-pages=128', program], { encoding: 'utf8' }));
}, 120_000);

it('a run that outgrows WASM memory is refused with the cause and a way out, then and afterwards', () => {
  const refusal = { name: 'AllotError', code: 'memory', message: expect.stringMatching(/out of memory.*engine 'ts'/) };
  expect(report.refusals).toEqual([refusal, refusal]);
});

it('it still gives the best allocation at hand', () => {
  const { taken, width, atHand } = report;
  expect(taken).toBeGreaterThan(0);
  expect(atHand.items).toBe(taken);
  // Row i holds i + 1 in every column.
  const total = atHand.indices.reduce((sum, index) => sum + index + 1, 0);
  expect(total).toBeGreaterThanOrEqual(taken);
  expect(atHand.value).toBeCloseTo(width * Math.sqrt(total), 6);
});

it('an older maximizer and a new run go on, on WASM', () => {
  expect(report.others).toEqual([
    [3, 'wasm'],
    [3, 'wasm'],
  ]);
});
