// The two checks of `npm run lint` that keep imports pointing one way, on small trees of their own.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

function runIn(files, script, ...flags) {
  const cwd = mkdtempSync(join(tmpdir(), 'allot-imports-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [path, text] of Object.entries({ 'assembly/a.ts': '', ...files })) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  return spawnSync(process.execPath, [resolve(script), ...flags], { cwd, encoding: 'utf8' });
}

test.each([
  ['src/cli/job/a.ts', "import { b } from '../flags/b.js';", undefined],
  ['src/cli/flags/a.ts', "import type { B } from '../job/b.js';", 'src/cli/flags comes before src/cli/job'],
  ['src/io/formats/a.ts', "export * from '../shapes/b.js';", 'src/io/formats comes before src/io/shapes'],
  ['src/io/a.ts', "await import('../cli/main.js');", 'src/io comes before src/cli'],
  ['src/cli/a.ts', "import { b } from '../solve/b.js';", 'it may use only src/index.ts'],
  ['src/cluster/a.ts', "type B = import('../io/b.js').B;", 'it may use only its own part'],
])('%s with %s', (file, text, fault) => {
  const { status, stderr } = runIn({ [file]: text }, 'scripts/imports.js');
  expect(status).toBe(fault ? 1 : 0);
  expect(stderr).toContain(fault ?? '');
});

test('a circle of types fails the lint', () => {
  const files = {
    'biome.json': JSON.stringify({ ...JSON.parse(readFileSync('biome.json', 'utf8')), vcs: undefined }),
    'src/io/a.ts': "import type { B } from './b.js';\nexport type A = B[];\n",
    'src/io/b.ts': "import type { A } from './a.js';\nexport type B = { a: A };\n",
  };
  const { status, stderr } = runIn(files, 'node_modules/@biomejs/biome/bin/biome', 'lint', 'src');
  expect(status).toBe(1);
  expect(stderr).toContain('noImportCycles');
});
