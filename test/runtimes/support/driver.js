// Drives the page as a user would. Every test starts on a fresh page, may cause no error in it, and may be shown no flag.
import { mkdtempSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import Papa from 'papaparse';
import { afterAll, afterEach, beforeAll, beforeEach, expect, inject } from 'vitest';
import { BROWSERS } from './browser.js';
import { startPlayground } from './playground.js';
import { run } from './programs.js';

const MESSAGES = '#error, #cautions, #notes, #how-error, #trials';
/** As the command or the library would spell an option. */
const OPTION = /(^|\W)--[a-z]|`|\b(\w+Column|skipLines|onBadRow)\b/;

const newFolder = () => mkdtempSync(join(inject('scratch'), 'page-'));

export let page;
let downloads;

/** Runs in the page, so that a message counts however briefly it is shown. */
function recordMessages(selector) {
  window.messages = new Set();
  for (const box of document.querySelectorAll(selector)) {
    new MutationObserver(() => window.messages.add(box.textContent)).observe(box, { childList: true, subtree: true });
  }
}

export function usePlayground(browserName) {
  let playground;
  let browser;
  let faults;
  beforeAll(async () => {
    downloads = newFolder();
    playground = await startPlayground();
    browser = await BROWSERS[browserName](downloads);
  });
  afterAll(async () => {
    playground?.stop();
    await browser?.close();
  });
  beforeEach(async () => {
    page = await browser.newPage();
    page.setDefaultTimeout(60_000);
    faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    // Firefox reports a font of its own as a request for a data: URL.
    const isOwn = (url) => url.includes(playground.address) || url.startsWith('data:');
    page.on('request', (request) => isOwn(request.url()) || faults.push(request.url()));
    await page.setViewport({ width: 1280, height: 800 });
    await page.goto(playground.address);
    await page.evaluate(recordMessages, MESSAGES);
    await ended('channels.csv');
  });
  afterEach(async () => {
    const messages = await page.evaluate(() => [...window.messages]);
    await page.close();
    expect(faults).toEqual([]);
    expect(messages.filter((message) => OPTION.test(message))).toEqual([]);
  });
}

export const textOf = (selector) => page.$eval(selector, (found) => found.textContent);
export const failed = (words) => expect.poll(() => textOf('#error')).toMatch(words);
export const rowsOf = (body) =>
  page.$$eval(`${body} tr`, (rows) =>
    rows.map((row) => [...row.cells].map((cell) => (cell.querySelector('b') ?? cell).textContent)),
  );

export async function ended(words = '') {
  const state = async () => `${await textOf('#status')} ${await textOf('#error')}`;
  await expect.poll(state).toMatch(new RegExp(`^Done.*${words}`));
}

/** The control whose label or text starts with these words. */
function control(selector, words) {
  const find = (selector, words) =>
    [...document.querySelectorAll(selector)].find((one) => {
      const name = one.ariaLabel ?? (one.labels?.[0] ?? one).textContent;
      return !one.disabled && one.checkVisibility() && name.trim().startsWith(words);
    });
  return page.waitForFunction(find, { polling: 50 }, selector, words);
}

async function click(selector, words) {
  const found = await control(selector, words);
  // At the window's edges, an error or the progress may lie over it.
  await found.evaluate((one) => one.scrollIntoView({ block: 'center' }));
  await found.click();
}

export const press = (words) => click('button, summary', words);

export async function ask(question, file) {
  await click('[type=radio]', question);
  await ended(file);
}

export async function shortcut(key) {
  await page.keyboard.down('Control');
  await page.keyboard.press(key);
  await page.keyboard.up('Control');
}

export async function type(fields) {
  for (const [label, text] of Object.entries(fields)) {
    await (await control('input', label)).focus();
    await shortcut('a');
    await page.keyboard.press('Backspace');
    await page.keyboard.type(text);
  }
}

export async function pick(choices) {
  for (const [label, words] of Object.entries(choices)) {
    const select = await control('select', label);
    const optionFor = ({ options }, words) => [...options].find(({ text }) => text === words).value;
    await select.select(await select.evaluate(optionFor, words));
    await expect.poll(() => textOf('#status')).toMatch(/^(Done|Stopped)/);
  }
}

export async function open(path) {
  await (await page.$('#file')).uploadFile(path);
}

export function upload(name, content) {
  const path = join(newFolder(), name);
  writeFileSync(path, content);
  return open(path);
}

/** Saves what a button downloads, and returns its path. */
export async function download(words, folder = newFolder()) {
  await press(words);
  // Until a download is whole, it has a name of the browser's own, or an empty file stands in for it.
  const isWhole = (name) => !/^\.|\.(crdownload|part)$/.test(name) && statSync(join(downloads, name)).size > 0;
  await expect.poll(() => readdirSync(downloads).map(isWhole)).toEqual([true]);
  const [name] = readdirSync(downloads);
  renameSync(join(downloads, name), join(folder, name));
  return join(folder, name);
}

/** The downloaded plan, whose figures are not rounded: the units of each chosen item, or its spend if it has none, and the value. */
export async function planned() {
  await ended();
  const [header, ...rows] = Papa.parse(readFileSync(await download('Download CSV'), 'utf8').trim()).data;
  const units = rows.map((cells) => [
    cells[0],
    Number(cells[header.indexOf(header.includes('Units') ? 'Units' : 'Spend')]),
  ]);
  // The spend of each period may follow it.
  const gain = Math.max(header.lastIndexOf('Spend'), header.lastIndexOf('Units')) + 1;
  return {
    units: Object.fromEntries(units.filter(([, count]) => count > 0)),
    value: rows.reduce((sum, cells) => sum + Number(cells[gain]), 0),
  };
}

/** Runs the installed command in a shell. */
export function shell(line, folder) {
  const PATH = [join(inject('consumer'), 'node_modules/.bin'), process.env.PATH].join(delimiter);
  return run('sh', ['-c', line], folder, { PATH });
}

/** Runs the copied command beside the file that the page offers for it. */
export async function expectCommandToAgree() {
  const plan = await planned();
  const folder = newFolder();
  await press('Copy the command');
  for (const name of await page.$$eval('#command-files button', (all) => all.map((one) => one.textContent))) {
    await download(name, folder);
  }
  const { allocation, value } = JSON.parse(shell(`${await textOf('#command')} --format json`, folder));
  expect(
    Object.fromEntries(allocation.map(({ id, count, spent }) => [id, count ?? spent]).filter(([, some]) => some > 0)),
  ).toEqual(plan.units);
  expect(value / plan.value).toBeCloseTo(1, 9);
  return plan;
}
