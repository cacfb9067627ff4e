import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { bestReturn } from '../support/best-plans.js';
import { BROWSERS } from './support/browser.js';
import {
  ask,
  download,
  ended,
  expectCommandToAgree,
  failed,
  open,
  page,
  pick,
  planned,
  press,
  rowsOf,
  shortcut,
  textOf,
  type,
  upload,
  usePlayground,
} from './support/driver.js';
import { sampleChannels } from './support/playground.js';

const BASIC = 'Channel,Max,Half\nTV,900,12\nRadio,300,10\nSearch,500,5\n';
const BASIC_CURVES = [
  { max: 900, half: 12 },
  { max: 300, half: 10 },
  { max: 500, half: 5 },
];
/** All of the sample's prices are multiples of it. */
const STEP = 100;

const focused = () => page.evaluate(() => document.activeElement.id);
const picturesOf = (selector) => page.$$eval(selector, (canvases) => canvases.map((canvas) => canvas.toDataURL()));

/** Within the page's own proof, and never above the optimum. */
async function expectNearBest(value, best) {
  expect(value).toBeLessThan(best * (1 + 1e-9));
  expect(value / best).toBeGreaterThan(Number.parseFloat(await textOf('#proven')) / 100 - 1e-9);
  expect(value / best).toBeGreaterThan(0.999);
}

/** Runs in the page, so that it sees every frame and cancels in time on a machine of any speed. */
function cancelOnceRungsDrop() {
  const text = (id) => document.getElementById(id).textContent;
  let firstPictures;
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!text('status').startsWith('Item')) return;
      firstPictures ??= [...document.querySelectorAll('#how canvas')].map((canvas) => canvas.toDataURL());
      if (!/ \d\d dropped/.test(text('ladder-summary'))) return;
      observer.disconnect();
      document.getElementById('cancel').click();
      resolve(firstPictures);
    });
    observer.observe(document.getElementById('status'), { childList: true });
    document.getElementById('watch').click();
  });
}

async function openFlights() {
  await ask('Reach the most people', 'audiences.csv');
  await press('Sample: Adverts at 303 airports');
  await ended('flights.csv');
  await press('How it works');
}

describe.each(Object.keys(BROWSERS))('in %s', (browserName) => {
  usePlayground(browserName);

  test('opens on a priced plan with its proof, its curves and other budgets', async () => {
    const channels = sampleChannels();
    await expectNearBest((await expectCommandToAgree()).value, bestReturn(channels, 250_000, STEP));
    expect(await textOf('#spent')).toBe('250,000');
    expect(await page.$$('#curves circle')).toHaveLength(channels.length);
    const rows = await rowsOf('#budget-table tbody');
    expect(rows.map(([budget]) => budget)).toEqual(['125,000', '187,500', '250,000', '312,500', '375,000']);
    expect(rows[2][2]).toBe('this plan');
    for (const [budget, value] of rows.map((cells) => cells.map((cell) => Number(cell.replaceAll(',', ''))))) {
      expect(value / bestReturn(channels, budget, STEP)).toBeCloseTo(1, 2);
    }
  });

  test('follows edits of prices and limits, restates them for the command, and undoes them', async () => {
    const before = await planned();
    await type({ 'Price of Radio': '600', 'Min units of Cinema': '3', 'Max units of National TV': '15' });
    await type({ Budget: '200k' });
    const edits = { Radio: { price: 600 }, Cinema: { min: 3 }, 'National TV': { cap: 15 } };
    const channels = sampleChannels().map((channel) => ({ ...channel, ...edits[channel.name] }));
    await expectNearBest((await planned()).value, bestReturn(channels, 200_000, STEP));

    await type({ 'Group of Podcasts': 'Broadcast', 'Max spend of Digital': '30,000' });
    const { units } = await expectCommandToAgree();
    expect(1000 * units['Paid search'] + 800 * (units['Social video'] ?? 0)).toBeLessThanOrEqual(30_000);
    expect(units.Cinema).toBeGreaterThanOrEqual(3);

    await type({ Budget: '250,000' });
    await press('Undo my changes');
    expect(await planned()).toEqual(before);
  });

  test.each([
    ['Reach the most people', 'audiences.csv', 'reach-template.xlsx', ['Each: the share']],
    ['Pick a subset', 'digits.csv', 'subset-template.xlsx', ['Each: a measure']],
    ['Plan experiments', 'trials.csv', 'experiments-template.xlsx', ['Each: a measure']],
    ['Split a budget', 'channels.csv', 'split-template.xlsx', []],
  ])('%s: the command agrees on the sample and on the template', async (question, sample, template, answers) => {
    await ask(question, sample);
    await expectCommandToAgree();
    await open(await download('Template'));
    for (const answer of answers) await press(answer);
    await ended(template);
    await expectCommandToAgree();
  });

  test('takes a dropped file, and names its channels', async () => {
    await page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], 'mine.csv'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }, BASIC);
    await ended('mine.csv');
    await type({ Budget: '20' });
    const { units, value } = await planned();
    expect(Object.keys(units)).toEqual(['TV', 'Search', 'Radio']);
    expect(value).toBeCloseTo(bestReturn(BASIC_CURVES, 20), 6);
  });

  test('takes cells from the clipboard, and puts the command on it', async () => {
    await press('Paste cells');
    await page.$eval(
      '#cells',
      (cells, text) => Object.assign(cells, { value: text }).select(),
      BASIC.replaceAll(',', '\t'),
    );
    await shortcut('x');
    await press('Close');
    await shortcut('v');
    await ended('pasted.tsv');
    expect(await textOf('#understood')).toBe('3 channels, without prices');

    await press('Copy the command');
    await expect.poll(() => textOf('#copied')).toMatch(/^Copied/);
    await press('Paste cells');
    await shortcut('v');
    await expect.poll(() => page.$eval('#cells', ({ value }) => value)).toBe(await textOf('#command'));
  });

  test('keeps ids as text: on the page, in spreadsheets and in the shell', async () => {
    const names = ['<em>loud</em>', '007', '1e3', "Bob's $HOME"];
    await upload("$it's.csv", `Channel,Max,Half\n${names.map((name, at) => `${name},${90 - 10 * at},3\n`).join('')}`);
    await ended("it's.csv");
    await type({ 'Min units of 007': '1' });
    expect(Object.keys((await expectCommandToAgree()).units).sort()).toEqual(names.toSorted());
    expect((await rowsOf('#plan-table tbody')).map(([name]) => name).sort()).toEqual(names.toSorted());
    expect(await page.$$('em')).toEqual([]);

    await upload('<em>sums.csv', 'Channel,Max,Half\n=1+1,9,3\n007,4,3\n');
    await ended('<em>sums.csv');
    expect(await page.$$('em')).toEqual([]);
    expect(readFileSync(await download('Download CSV'), 'utf8')).toContain("'=1+1");
    const parts = Object.values(unzipSync(readFileSync(await download('Download for Excel'))));
    const workbook = parts.map((part) => strFromU8(part)).join('');
    for (const name of ['=1+1', '007']) expect(workbook).toContain(`>${name}</t>`);
    expect(workbook).not.toMatch(/<f[ >]/);
  });

  test('says what is wrong in the words of its own controls, and recovers', async () => {
    await type({ Budget: 'plenty' });
    await failed(/^Budget, in money: Type a number/);
    expect(await page.$eval('#download-csv', ({ disabled }) => disabled)).toBe(true);
    await type({ Budget: '250.000' });
    await failed(/250,000 for thousands/);
    await type({ Budget: '1000' });
    await failed(/^The minimums come to 26,000, which is 25,000 over the budget/);
    await type({ Budget: '50000', 'Min spend of Outdoor': '40000' });
    await failed(/66,000.*Prices and limits/);

    await upload('empty.csv', '');
    await failed(/no rows/);
    await upload('bad.csv', `${BASIC}Press,lots,4\n`);
    await failed(/^bad\.csv, line 5, column "Max": .*lots/);
    await press('Faulty rows: Skip them');
    await ended('bad.csv');
    expect(await textOf('#error')).toBe('');
    expect(await textOf('#cautions')).toContain('Faulty rows skipped: 1');
    await expectCommandToAgree();
  });

  test('lets the user give each column its role', async () => {
    await upload('mine.csv', BASIC.replace('Channel,Max,Half', 'What,Top,Knee'));
    await failed(/What is the column “Top”/);
    await pick({ 'Role of Top': 'The return at saturation', 'Role of Knee': 'The units at half saturation' });
    await type({ Budget: '20' });
    expect((await expectCommandToAgree()).value).toBeCloseTo(bestReturn(BASIC_CURVES, 20), 6);
  });

  test('works by keyboard alone', async () => {
    await page.focus('[value=split]');
    await page.keyboard.press('ArrowDown');
    await ended('audiences.csv');
    await page.keyboard.press('Tab');
    await page.keyboard.type('7000');
    await ended();
    expect(await textOf('#spent')).toBe('7,000');

    const visited = [];
    while (visited.at(-1) !== 'watch' && visited.length < 120) {
      if (await page.evaluate(() => document.activeElement.matches('#how summary'))) await page.keyboard.press('Enter');
      await page.keyboard.press('Tab');
      visited.push(await focused());
    }
    const wanted = ['file', 'paste', 'template', 'download-xlsx', 'copy-command', 'cap', 'role-1', 'watch'];
    expect(visited.filter((id) => wanted.includes(id))).toEqual(wanted);
    for (const key of ['Tab', 'Tab', 'Enter', 'Escape']) await page.keyboard.press(key);
    expect([await focused(), await textOf('#status')]).toEqual(['race', 'Cancelled']);
  });

  test('fits a phone, with the answer on the first screen and every name in full', async () => {
    await page.setViewport({ width: 320, height: 640 });
    const overflow = () =>
      page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
    await expect.poll(overflow).toBe(0);
    expect(await page.$eval('#plan-table tbody tr', (row) => row.getBoundingClientRect().bottom)).toBeLessThan(640);

    await upload(`${'long'.repeat(30)}.csv`, `${BASIC}${'wide'.repeat(50)},800,3\n`);
    await ended('long.csv');
    for (const words of ['Copy the command', 'Is the file misread?', 'How it works', 'Compare']) await press(words);
    await ended('compared');
    await expect.poll(overflow).toBe(0);
    const clipped = (cells) =>
      cells.filter((cell) => cell.scrollWidth > cell.clientWidth + 1).map((cell) => cell.textContent);
    expect(await page.$$eval('#plan-table :is(th, td), #curves li', clipped)).toEqual([]);
  });

  test('cancels a plan, and starts it again', async () => {
    await page.evaluate(() => {
      const cancel = document.getElementById('cancel');
      const observer = new MutationObserver(() => {
        if (cancel.disabled) return;
        observer.disconnect();
        cancel.click();
      });
      observer.observe(cancel, { attributes: true });
    });
    await type({ Budget: '90k' });
    await failed(/^Cancelled/);
    expect(await page.$eval('#download-csv', ({ disabled }) => disabled)).toBe(true);
    await press('Start again');
    await expectNearBest((await planned()).value, bestReturn(sampleChannels(), 90_000, STEP));
  });

  test('moves the ladder while it runs, and can be cancelled', async () => {
    await openFlights();
    const early = await page.evaluate(cancelOnceRungsDrop);
    expect(await textOf('#status')).toBe('Cancelled');
    for (const picture of await picturesOf('#how canvas')) expect(early).not.toContain(picture);

    await page.click('#paced');
    await page.select('#algorithm', 'twoPass');
    await press('Watch a run');
    await ended('the run has ended');
    expect(await textOf('#run-summary')).toMatch(/^It reached 121\.317 on WebAssembly/);
  });

  test('compares the algorithms and races the engines', async () => {
    await openFlights();
    await press('Compare');
    await ended('compared');
    const values = Object.fromEntries(await rowsOf('#trial-rows'));
    expect(Object.keys(values)).toHaveLength(6);
    expect(values).toMatchObject({ 'One pass': '121.317', 'Two passes': '121.317', 'Offline greedy': '125.335' });
    await press('Race');
    await ended('raced');
    expect(await textOf('#verdict')).toMatch(/\d× as fast on [\d,]+ repeated items.*the same value/);
  });

  test('keeps a live window of an endless stream in a worker, until it is cancelled', async () => {
    for (const words of ['How it works', 'Follow a stream']) await press(words);
    const numberOf = (text) => Number.parseFloat(text.replaceAll(',', ''));
    const shown = async (name) => numberOf(await textOf(`#live-${name}`));
    await expect.poll(() => shown('items')).toBeGreaterThan(150_000);
    await press('Cancel');
    expect(await textOf('#status')).toBe('Cancelled');

    const rows = await rowsOf('#live-rows');
    const items = await shown('items');
    expect(new Set(rows.map(([, text]) => text)).size).toBe(8);
    for (const [line] of rows) expect(items - numberOf(line)).toBeLessThan(100_000);
    expect(await shown('rate')).toBeGreaterThan(0);
    expect(await shown('proven')).toBeGreaterThan(80);
  });
});
