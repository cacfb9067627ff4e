// Installs the tools if they are missing or out of date, then packs allot and installs it outside the checkout.
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installConsumer } from './install.js';
import { root, run } from './programs.js';

function installTools() {
  const folder = join(root, 'test/runtimes');
  const [installed, wanted] = ['node_modules/.package-lock.json', 'package-lock.json'].map(
    (path) => statSync(join(folder, path), { throwIfNoEntry: false })?.mtimeMs ?? 0,
  );
  if (installed < wanted) run('npm', ['ci', '--include=dev', '--no-audit', '--no-fund'], folder);
}

export default function setup({ provide }) {
  installTools();
  const scratch = mkdtempSync(join(tmpdir(), 'allot-runtimes-'));
  run('npm', ['pack', '--ignore-scripts', '--pack-destination', scratch]);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  provide('scratch', scratch);
  provide('tarball', tarball);
  provide('consumer', installConsumer(join(scratch, 'from-tarball'), tarball));
  return () => rmSync(scratch, { recursive: true, force: true });
}
