// Drives the page in Chromium as a user would. Every test starts on a fresh page, and may cause no error in it.
import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect, inject } from 'vitest';
import { launchChromium } from './browser.js';
import { startPlayground } from './playground.js';

export let page;

export function usePlayground() {
  let playground;
  let browser;
  let faults;
  beforeAll(async () => {
    playground = await startPlayground();
    browser = await launchChromium();
  });
  afterAll(async () => {
    playground?.stop();
    await browser?.close();
  });
  beforeEach(async () => {
    // With reduced motion, the page starts with its pacing off.
    page = await browser.newPage({ reducedMotion: 'reduce', permissions: ['clipboard-read', 'clipboard-write'] });
    faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('request', (request) => request.url().startsWith(playground.address) || faults.push(request.url()));
    await page.goto(playground.address);
    await ended('channels.csv');
  });
  afterEach(async () => {
    const words = await page.locator('#error, #cautions, #notes').allTextContents();
    await page.close();
    expect(faults).toEqual([]);
    expect(words.join(' ')).not.toMatch(/--[a-z]|`/);
  });
}

export const textOf = (selector) => page.locator(selector).textContent();
export const numberOf = async (selector) => Number((await textOf(selector)).replace(/[,%]/g, ''));
export const press = (name) => page.getByRole('button', { name, exact: true }).click();
export const failed = (words) => expect.poll(() => textOf('#error')).toMatch(words);
export const upload = (name, content) =>
  page.setInputFiles('#file', { name, mimeType: '', buffer: Buffer.from(content) });
export const rowsOf = (body) =>
  page.$$eval(`${body} tr`, (rows) =>
    rows.map((row) => [...row.cells].map((cell) => (cell.querySelector('b') ?? cell).textContent)),
  );

export async function ended(words = '') {
  const state = async () => `${await textOf('#status')} ${await textOf('#error')}`;
  await expect.poll(state).toMatch(new RegExp(`^Done.*${words}`));
}

export async function ask(question, file) {
  await page.getByRole('radio', { name: question }).check();
  await ended(file);
}

/** Fields go by their labels. */
export async function type(fields) {
  for (const [label, text] of Object.entries(fields)) {
    await page.getByLabel(label === 'Budget' ? /^Budget, in/ : label, { exact: true }).fill(text);
  }
}

export async function pick(choices) {
  for (const [name, label] of Object.entries(choices)) {
    await page.getByRole('combobox', { name, exact: true }).selectOption({ label });
    await expect.poll(() => textOf('#status')).toMatch(/^(Done|Stopped)/);
  }
}

/** Saves what a button downloads, and returns its path. */
export async function download(name, folder = mkdtempSync(join(inject('scratch'), 'page-'))) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(name)]);
  const path = join(folder, file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

/** The downloaded plan, whose figures are not rounded: the units of each chosen item, and the value. */
export async function planned() {
  await ended();
  const [header, ...rows] = readFileSync(await download('Download CSV'), 'utf8')
    .trim()
    .split('\n');
  const fromEnd = header.split(',').indexOf('Units') - header.split(',').length;
  const lines = rows.map((row) => row.split(',')).filter((cells) => cells.at(fromEnd) !== '0');
  return {
    units: Object.fromEntries(lines.map((cells) => [cells[0], Number(cells.at(fromEnd))])),
    value: lines.reduce((sum, cells) => sum + Number(cells.at(-1)), 0),
  };
}
