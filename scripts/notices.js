// dist/NOTICES.txt: the licences of all code that the bundles hold.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** `inputs` are the paths of the bundled files. */
export function writeNotices(inputs) {
  const folders = new Set(inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean));
  // The core holds AssemblyScript's allocator, and the loader ships under the same licence.
  folders.add('node_modules/assemblyscript');
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
  writeFileSync('dist/NOTICES.txt', notices.join(`\n${'-'.repeat(80)}\n`));
}
