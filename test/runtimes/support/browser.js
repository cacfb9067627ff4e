import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import puppeteer from 'puppeteer-core';
import { onTestFinished } from 'vitest';
import { findOnPath } from './programs.js';

// Containers run as root, where Chromium's own sandbox cannot start. It opens only the tests' pages.
const CHROMIUM_FLAGS = [
  '--no-sandbox',
  '--disable-gpu',
  '--disable-quic',
  '--disable-component-update',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-sync',
];
const TO_THE_GIVEN_FOLDER = 2;
const timeout = 120_000;
const TYPES = { '.html': 'text/html', '.js': 'text/javascript' };

function launchChromium(downloadPath) {
  const executablePath = process.env.CHROMIUM ?? findOnPath('chromium', 'chromium-browser', 'google-chrome');
  if (!executablePath) throw new Error('Chromium is not on PATH: install it, or set CHROMIUM to its full path');
  const downloadBehavior = downloadPath && { policy: 'allow', downloadPath };
  return puppeteer.launch({ executablePath, args: CHROMIUM_FLAGS, downloadBehavior, timeout });
}

function launchFirefox(downloadPath) {
  const executablePath = process.env.FIREFOX ?? findOnPath('firefox-esr', 'firefox');
  if (!executablePath) throw new Error('Firefox is not on PATH: install it, or set FIREFOX to its full path');
  const extraPrefsFirefox = downloadPath && {
    'browser.download.folderList': TO_THE_GIVEN_FOLDER,
    'browser.download.dir': downloadPath,
    'browser.download.alwaysOpenPanel': false,
  };
  return puppeteer.launch({ browser: 'firefox', executablePath, extraPrefsFirefox, timeout });
}

/** Each starts the installed browser, and may be given a folder for downloads. */
export const BROWSERS = { Chromium: launchChromium, Firefox: launchFirefox };

/** Serves a folder on loopback until the test ends, and returns its address. */
export async function serve(folder, headers = {}) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const body = await readFile(join(folder, pathname)).catch(() => undefined);
    response.writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(pathname)] ?? 'text/plain', ...headers });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
