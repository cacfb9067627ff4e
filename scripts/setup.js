// Installs and builds whatever is missing or out of date, so that one command works on a fresh clone.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
// Standard output is left to the command that follows.
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  run('npm install --include=dev --ignore-scripts --no-audit --no-fund');
}

const sources = [...['assembly', 'src', 'scripts'].flatMap(filesIn), 'asconfig.json', 'tsconfig.json', 'package.json'];
if (changedAt('build/complete') < Math.max(...sources.map(changedAt))) run('node scripts/build.js');
