// In the docs, a plain block right below an `sh` block shows what those commands print.
import { chmodSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND, folder, launch, write } from './command.js';

const root = dirname(dirname(COMMAND));
const { start } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).scripts;
const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
const examples = pages
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) => {
    const text = readFileSync(join(root, page), 'utf8');
    return Array.from(text.matchAll(/^```sh\n([^`]*)```\n+```\n([^`]*)```/gm), ({ 1: script, 2: shown, index }) => ({
      place: `${page}:${text.slice(0, index).split('\n').length}`,
      // The package is installed and built already.
      script: script.replace(/npm start/, start.split('&&').at(-1)).replace(/^(npm|git|cd) .*\n/gm, ''),
      shown,
    }));
  });

for (const name of ['examples', 'dist']) symlinkSync(join(root, name), join(folder, name), 'junction');
chmodSync(join(folder, write('allot', `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`)), 0o755);

/** Whole lines, in this order, though others may lie between them. An ellipsis stands for the rest of a line. */
function patternOf(shown) {
  const literal = shown.trimEnd().replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`^${literal.replaceAll('…', '.*').replace(/\n+/g, '\n(?:.*\n)*?')}$`, 'm');
}

test('the docs show the output of commands', () => {
  expect(examples.length).toBeGreaterThan(3);
});

test.concurrent.each(examples)('the commands at $place print what is shown', async ({ script, shown }) => {
  const env = { PATH: `${folder}${delimiter}${process.env.PATH}` };
  const { stdout } = await launch('sh', ['-c', `exec 2>&1\n${script}`], env).ended;
  expect(stdout.replace(/ +$/gm, '')).toMatch(patternOf(shown));
});
