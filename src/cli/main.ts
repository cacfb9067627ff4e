#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { explain } from './flags/explain.js';
import { createProgram } from './program.js';
import { wordsOf } from './terminal/failure.js';
import { say } from './terminal/terminal.js';

// A reader that has seen enough, such as `head`, closes the pipe. That is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  say(`cannot write the result: ${error.message}`);
  process.exit(1);
});
// Losing the messages is no reason to lose the run.
process.stderr.on('error', () => undefined);

// The bundle lies in dist/, one folder below the manifest.
const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

try {
  await createProgram(version).parseAsync();
} catch (error) {
  const { remark, status } = explain(error);
  if (remark) say(wordsOf(remark));
  process.exitCode = status;
}
