// What the package says of other people's code: the notices of what it bundles, and the list of what it imports.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

test.each([
  ['lz4js', 'Copyright (c) John Chadwick\n\nPermission to use'],
  ['pako', 'Jean-loup Gailly and Mark Adler'],
  ['pako', 'The origin of this software must not be misrepresented'],
  ['zstddec', 'Yann Collet'],
  ['hyparquet', 'Copyright (c) 2016 Zhipeng Jia'],
  ['hyparquet-compressors', 'Copyright 2013 Google Inc'],
  ['hyparquet-compressors', 'Copyright 2015 Devon Govett'],
  ['hyparquet-compressors', 'Copyright (c) 2023 Arjun Barrett'],
])('the notice of %s holds %j', (name, words) => {
  const notices = read('dist/NOTICES.txt').split(`\n${'-'.repeat(80)}\n`);
  expect(notices.find((notice) => notice.startsWith(`${name} `))).toContain(words);
});

test('the command imports every dependency', () => {
  const { dependencies, peerDependencies } = JSON.parse(read('package.json'));
  const bundles = readdirSync(new URL('../dist', import.meta.url)).filter((name) => name.endsWith('.js'));
  const code = bundles.map((name) => read(`dist/${name}`)).join('\n');
  const names = Object.keys({ ...dependencies, ...peerDependencies });
  expect(names.filter((name) => !new RegExp(`(from |import\\()"${name}"`).test(code))).toEqual([]);
});
