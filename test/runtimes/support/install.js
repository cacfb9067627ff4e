import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './programs.js';

export const samplePath = (name) => join(root, `examples/data/${name}.csv`);

/** Makes a project in `folder` that depends on allot, with the programs of consumer/ and the samples as a module. */
export function installConsumer(folder, source) {
  cpSync(join(root, 'test/runtimes/consumer'), folder, { recursive: true });
  const samples = ['flights', 'digits', 'curves'].map((name) => [name, readFileSync(samplePath(name), 'utf8')]);
  writeFileSync(join(folder, 'samples.js'), `export default ${JSON.stringify(Object.fromEntries(samples))};`);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', source], folder);
  return folder;
}
