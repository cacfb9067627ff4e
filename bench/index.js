// Runs the benchmarks that are named, or all. Each gets a process of its own, so that none warms up another's code.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

const known = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.js') && file !== 'index.js')
  .map((file) => file.slice(0, -'.js'.length));
const named = process.argv.slice(2);
const unknown = named.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}`);
  process.exit(2);
}

console.log(`Node ${process.versions.node} on ${cpus()[0]?.model}, ${availableParallelism()} cores`);
for (const name of named.length > 0 ? named : known) {
  console.log(`\n== ${name}`);
  const file = JSON.stringify(new URL(`${name}.js`, import.meta.url));
  execFileSync(process.execPath, ['--input-type=module', '--eval', `await (await import(${file})).run()`], {
    stdio: 'inherit',
  });
}
