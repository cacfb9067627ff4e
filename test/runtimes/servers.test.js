import { join } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, inject, test } from 'vitest';
import { expectJobs, expectMainJob, MAIN_JOB } from './support/expected.js';
import { attempt, run, tool } from './support/programs.js';

const consumer = inject('consumer');
const command = join(consumer, 'node_modules/allot/dist/cli.js');

describe.each([
  ['deno', ['run', '--no-remote'], ['--allow-read', '--allow-env', '--allow-sys']],
  ['bun', ['run', '--no-install'], []],
])('%s', (name, flags, permissions) => {
  test('runs every job on WASM', () => {
    expectJobs(JSON.parse(run(tool(name), [...flags, 'print.js'], consumer)), 'wasm');
  });

  test('runs the command', () => {
    expectMainJob(run(tool(name), [...flags, ...permissions, command, ...MAIN_JOB], consumer), 'wasm');
  });
});

describe('workerd', () => {
  /** Bundles as Wrangler does, with each .wasm file left as a module of its own. */
  async function reportWith(conditions) {
    await build({
      absWorkingDir: consumer,
      entryPoints: ['workerd.js', { in: 'allot/allot.wasm', out: 'allot' }],
      bundle: true,
      format: 'esm',
      conditions,
      loader: { '.wasm': 'copy' },
      assetNames: '[name]',
      outdir: 'bundled',
    });
    return JSON.parse(/{.*}/.exec(run(tool('workerd'), ['test', 'workerd.capnp'], consumer))[0]);
  }

  test('runs every job on WASM with the export condition', async () => {
    expectJobs(await reportWith(['workerd', 'worker', 'browser']), 'wasm');
  });

  test('falls back to TypeScript without it', async () => {
    expectJobs(await reportWith(['browser']), 'ts');
  });
});

describe('Node under ulimit -v 2097152', () => {
  const limited = (...flags) => ['sh', ['-c', 'ulimit -v 2097152 && exec node "$@"', 'sh', ...flags], consumer];

  test('the library falls back to TypeScript, and says why WASM cannot start', () => {
    const report = JSON.parse(run(...limited('print.js')));
    expectJobs(report, 'ts');
    expect(report.refusal.message).toMatch(/memory/i);
  });

  test('the command falls back to TypeScript', () => {
    expectMainJob(run(...limited(command, ...MAIN_JOB)), 'ts');
  });

  test('the command says why --engine wasm cannot start', () => {
    const { status, stdout, stderr } = attempt(...limited(command, ...MAIN_JOB, '--engine', 'wasm'));
    expect([1, 2]).toContain(status);
    expect(stdout).toBe('');
    expect(stderr).toMatch(/WebAssembly cannot start.*memory/i);
  });

  test('--disable-wasm-trap-handler brings WASM back', () => {
    expectMainJob(run(...limited('--disable-wasm-trap-handler', command, ...MAIN_JOB)), 'wasm');
  });
});
