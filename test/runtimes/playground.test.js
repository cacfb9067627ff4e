import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { launchChromium } from './support/browser.js';
import { CURVES_OPTIMUM, VALUES } from './support/expected.js';
import { samplePath } from './support/install.js';
import { root } from './support/programs.js';

let server;
let address;
let browser;
let page;
let faults;

beforeAll(async () => {
  server = spawn('node', ['examples/playground/serve.js', '--port', '0'], {
    cwd: root,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [greeting] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  expect(String(greeting)).toContain('http://127.0.0.1:');
  [address] = /http\S+/.exec(greeting);
  browser = await launchChromium();
});
afterAll(async () => {
  server?.kill();
  await browser?.close();
});

beforeEach(async () => {
  // With reduced motion, the page starts with its pacing off.
  page = await browser.newPage({ reducedMotion: 'reduce' });
  faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => request.url().startsWith(address) || faults.push(request.url()));
  await page.goto(address);
  await ended('flights.csv');
});
afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

const textOf = (selector) => page.locator(selector).textContent();
const ended = (words = '') => expect.poll(() => textOf('#status')).toMatch(new RegExp(`^Done.*${words}`));
const failed = (words) => expect.poll(() => textOf('#error')).toMatch(words);
const press = (name) => page.getByRole('button', { name, exact: true }).click();
const choose = (sample) => page.getByRole('radio', { name: sample }).check();
const upload = (name, text) => page.setInputFiles('#file', { name, mimeType: 'text/csv', buffer: Buffer.from(text) });
const rowsOf = (body) =>
  page.$$eval(`${body} tr`, (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
const picturesOf = (selector) => page.$$eval(selector, (canvases) => canvases.map((canvas) => canvas.toDataURL()));

async function downloaded(format) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(`Download ${format}`)]);
  return readFileSync(await download.path(), 'utf8');
}

async function rerun(fields) {
  for (const [id, value] of Object.entries(fields)) {
    await (['objective', 'algorithm'].includes(id) ? page.selectOption(`#${id}`, value) : page.fill(`#${id}`, value));
  }
  await press('Run');
}

async function finalValue() {
  await ended();
  return JSON.parse(await downloaded('JSON')).value;
}

test('opens on the main job, run on WASM, and downloads it', async () => {
  expect(await textOf('#value')).toBe('125.335');
  const result = JSON.parse(await downloaded('JSON'));
  expect(result).toMatchObject({ value: expect.closeTo(VALUES.reach, 5), used: 50, stats: { engine: 'wasm' } });
  const lines = result.allocation.map(({ id, count, gain }) => `${id},${count},${gain}\n`);
  expect(await downloaded('CSV')).toBe(`id,count,gain\n${lines.join('')}`);
});

test('runs each objective on the digits, and draws the chosen ones', async () => {
  await choose('Digits');
  await ended('digits.csv');
  for (const [objective, budget, cap] of [
    ['facility', '50', ''],
    ['design', '100', '10'],
    ['features', '100', ''],
    ['diversity', '30', ''],
  ]) {
    await rerun({ objective, budget, cap, algorithm: 'greedy' });
    expect(await finalValue()).toBeCloseTo(VALUES[objective], 5);
  }
  expect(new Set(await picturesOf('#pictures canvas')).size).toBe(30);
});

test('shows two passes', async () => {
  await rerun({ algorithm: 'twoPass' });
  expect(await finalValue()).toBeCloseTo(VALUES.reachOnePass, 5);
  expect(await textOf('#ladder-summary')).toMatch(/^[1-9]\d* alive/);
});

/** Runs in the page, so that it sees every frame and cancels in time on a machine of any speed. */
function cancelOnceRungsDrop() {
  const text = (id) => document.getElementById(id).textContent;
  let firstPictures;
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!text('status').startsWith('Item')) return;
      firstPictures ??= [...document.querySelectorAll('.chart canvas')].map((canvas) => canvas.toDataURL());
      if (!/ \d\d dropped/.test(text('ladder-summary'))) return;
      observer.disconnect();
      document.getElementById('cancel').click();
      resolve(firstPictures);
    });
    observer.observe(document.getElementById('status'), { childList: true });
    document.getElementById('run').click();
  });
}

test('moves its charts while it runs, and can be cancelled and run again', async () => {
  await page.check('#paced');
  const early = await page.evaluate(cancelOnceRungsDrop);
  expect(await textOf('#status')).toBe('Cancelled');
  expect(await page.isDisabled('#download-csv')).toBe(true);
  await expect.poll(() => page.workers().length).toBe(0);
  for (const picture of await picturesOf('.chart canvas')) expect(early).not.toContain(picture);

  await page.uncheck('#paced');
  await press('Run');
  expect(await finalValue()).toBeCloseTo(VALUES.reach, 5);
});

test('compares the algorithms', async () => {
  await press('Compare');
  await ended('compared');
  const values = Object.fromEntries(await rowsOf('#trial-rows'));
  expect(Object.keys(values)).toHaveLength(6);
  expect(values).toMatchObject({ 'One pass': '121.317', 'Two passes': '121.317', 'Offline greedy': '125.335' });
});

test.each([
  ['Flights', 'repeated items'],
  ['Digits', 'jittered rows'],
])('races the engines on %s', async (sample, stream) => {
  await choose(sample);
  await ended(`${sample.toLowerCase()}.csv`);
  await press('Race');
  await ended('raced');
  expect((await rowsOf('#lap-rows')).map(([engine]) => engine)).toEqual(['WebAssembly', 'TypeScript']);
  expect(await textOf('#verdict')).toMatch(new RegExp(`\\d× as fast on [\\d,]+ ${stream}.*the same value`));
});

test('takes a dropped file, and guesses its objective', async () => {
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'mine.csv'));
      return transfer;
    },
    readFileSync(samplePath('curves'), 'utf8'),
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await ended('mine.csv');
  await rerun({ budget: '500', cap: '100' });
  expect(await finalValue()).toBeCloseTo(CURVES_OPTIMUM, 3);
});

test('keeps ids as text, on the page and in a spreadsheet', async () => {
  await upload('<em>ids.csv', 'id,a,b\n<em>loud</em>,9,0\n=1+1,0,4\n');
  await ended('<em>ids.csv');
  expect(await rowsOf('#allocation-rows')).toEqual([
    ['<em>loud</em>', '1', '3'],
    ['=1+1', '1', '2'],
  ]);
  expect(await page.locator('em').count()).toBe(0);
  expect(await downloaded('CSV')).toContain(`"'=1+1",1,2`);
});

test('names the place and the cause of an error, and recovers', async () => {
  await upload('bad.csv', 'id,a,b\nx,1,2\ny,3,-4\n');
  await failed(/^bad\.csv, line 3, column "b": .*-4/);
  await rerun({ objective: 'diversity', epsilon: '1' });
  await failed(/^epsilon must be/);
  await upload('empty.csv', '');
  await failed(/empty\.csv/);

  await page.fill('#epsilon', '0.1');
  await choose('Flights');
  expect(await finalValue()).toBeCloseTo(VALUES.reach, 5);
  expect(await page.isVisible('#error')).toBe(false);
});

test('works by keyboard alone', async () => {
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  await keys('Tab', 'ArrowDown');
  await ended('digits.csv');
  await keys('Tab', 'Tab', 'Tab', '7', 'Enter');
  await expect.poll(() => textOf('#used-remark')).toBe('of a budget of 7');
  await ended();

  const visited = [];
  while (visited.at(-1) !== 'race' && visited.length < 20) {
    await keys('Tab');
    visited.push(await page.evaluate(() => document.activeElement.id));
  }
  expect(visited).toEqual(
    expect.arrayContaining(['algorithm', 'run', 'download-csv', 'table-summary', 'compare', 'race']),
  );
  await keys('Enter', 'Escape');
  expect(await textOf('#status')).toBe('Cancelled');
});

test('fits a phone, long ids and all', async () => {
  await page.setViewportSize({ width: 320, height: 640 });
  await upload(`${'long'.repeat(30)}.csv`, `id,a\n${'wide'.repeat(50)},1\n`);
  await ended('long.csv');
  await page.click('#table-summary');
  await press('Compare');
  await ended('compared');
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
});
