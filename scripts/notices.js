// dist/NOTICES.txt: the licences of all code that the bundles hold.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const read = (...path) => readFileSync(join(...path), 'utf8');

/** For packages that name their licence and ship no copy of it. */
const STANDARD_TEXTS = {
  'Apache-2.0': () => 'The text of this licence stands under assemblyscript.',
  ISC: (author) => `Copyright (c) ${author}

Permission to use, copy, modify, and/or distribute this software for any purpose with or without fee is hereby granted,
provided that the above copyright notice and this permission notice appear in all copies.

THE SOFTWARE IS PROVIDED "AS IS" AND THE AUTHOR DISCLAIMS ALL WARRANTIES WITH REGARD TO THIS SOFTWARE INCLUDING ALL
IMPLIED WARRANTIES OF MERCHANTABILITY AND FITNESS. IN NO EVENT SHALL THE AUTHOR BE LIABLE FOR ANY SPECIAL, DIRECT,
INDIRECT, OR CONSEQUENTIAL DAMAGES OR ANY DAMAGES WHATSOEVER RESULTING FROM LOSS OF USE, DATA OR PROFITS, WHETHER IN AN
ACTION OF CONTRACT, NEGLIGENCE OR OTHER TORTIOUS ACTION, ARISING OUT OF OR IN CONNECTION WITH THE USE OR PERFORMANCE OF
THIS SOFTWARE.`,
};

const COMMENTS = /\/\*[\s\S]*?\*\/|(?:^\/\/.*\n)+/gm;

/** `inputs` are the paths of the bundled files. */
export function writeNotices(inputs) {
  // The core holds AssemblyScript's allocator.
  const packages = new Map([['node_modules/assemblyscript', []]]);
  for (const path of inputs) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
    if (folder) packages.set(folder, [...(packages.get(folder) ?? []), path]);
  }
  const notices = [...packages.keys()].sort().map((folder) => noticeOf(folder, packages.get(folder)));
  writeFileSync('dist/NOTICES.txt', notices.join(`\n\n${'-'.repeat(80)}\n`));
}

function noticeOf(folder, files) {
  const { name, version, license, author } = JSON.parse(read(folder, 'package.json'));
  const texts = readdirSync(folder).flatMap((entry) =>
    /^(licen[cs]e|notice)/i.test(entry) ? read(folder, entry) : [],
  );
  if (texts.length === 0) {
    if (!STANDARD_TEXTS[license]) throw new Error(`${name} is bundled, and the text of its licence is missing`);
    texts.push(STANDARD_TEXTS[license](author?.name ?? author));
  }
  const inside = new Set(files.flatMap(sourcesOf).flatMap(copyrightsIn));
  if (inside.size > 0) texts.push('Its source files carry these notices:', ...inside);
  return [`${name} ${version} (${license})`, ...texts].map((text) => text.trim()).join('\n\n');
}

/** A package's own build may have dropped the comments, which its source map still has. */
function sourcesOf(file) {
  const originals = existsSync(`${file}.map`) ? JSON.parse(read(`${file}.map`)).sourcesContent : undefined;
  return [read(file), ...(originals ?? [])];
}

/** Code that a package took from elsewhere has its author's line in a comment. */
function copyrightsIn(source) {
  const comments = source?.match(COMMENTS) ?? [];
  return comments
    .filter((comment) => /copyright (\(c\)|\d)|\(c\) \d{4}/i.test(comment))
    .map((comment) => comment.replace(/^[ \t]*(\/\/|\/\*+!?|\*(?!\/))? ?|\*\/$/gm, '').trim());
}
