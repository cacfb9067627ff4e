import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { BROWSERS, serve } from './support/browser.js';
import { expectJobs } from './support/expected.js';
import { run, tool } from './support/programs.js';

const consumer = inject('consumer');
const PATIENT = { timeout: 120_000 };
const policy = (sources) => ({ 'content-security-policy': `default-src 'none'; script-src ${sources}` });

beforeAll(() => {
  run(tool('vite'), ['build', 'vite', '--base', './'], consumer);
});

describe.each(Object.entries(BROWSERS))('in %s', (_, launch) => {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());

  async function outcomeOf(folder, work, headers) {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(`${await serve(consumer, headers)}/${join(folder, 'index.html')}?${work}`, PATIENT);
    await page.waitForSelector('output', PATIENT);
    return JSON.parse(await page.$eval('output', (output) => output.textContent));
  }

  describe.each(['main', 'worker'])('on the %s thread', (thread) => {
    test('a bare module script runs every job on WASM', async () => {
      expectJobs(await outcomeOf('bare', thread), 'wasm');
    });

    test('a Vite build with no settings runs every job on WASM', async () => {
      expectJobs(await outcomeOf('vite/dist', thread), 'wasm');
    });

    test('a policy without wasm-unsafe-eval gets TypeScript, and is named as the cause', async () => {
      const report = await outcomeOf('bare', thread, policy("'self'"));
      expectJobs(report, 'ts');
      expect(report.refusal.message).toMatch(/Content.Security.Policy|CSP/i);
    });
  });

  test('wasm-unsafe-eval is all that a policy has to allow', async () => {
    expectJobs(await outcomeOf('bare', 'main', policy("'self' 'wasm-unsafe-eval'")), 'wasm');
  });

  test('1,000 live maximizers each keep their own answer', async () => {
    // √(n²) + √4
    expect(await outcomeOf('bare', 'crowd')).toEqual(Array.from({ length: 1000 }, (_, at) => at + 1 + 2));
  });
});
