// Builds the page into build/playground, which any static host can serve, and serves it on loopback.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { context } from 'esbuild';

const here = fileURLToPath(new URL('.', import.meta.url));
const site = join(here, '../../build/playground');
const host = '127.0.0.1';

const { port } = parseArgs({ options: { port: { type: 'string' } } }).values;
if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 2 ** 16)) {
  console.error(`--port must be a whole number from 0 to 65535, got ${JSON.stringify(port)}`);
  process.exit(2);
}

const builder = await context({
  absWorkingDir: here,
  entryPoints: [
    { in: 'page/main.ts', out: 'page' },
    { in: 'worker/main.ts', out: 'worker/main' },
    { in: 'index.html', out: 'index' },
    { in: 'style.css', out: 'style' },
    { in: 'icon.svg', out: 'icon' },
    ...['flights', 'digits', 'curves'].map((name) => ({ in: `../data/${name}.csv`, out: `data/${name}` })),
    ...['channels', 'audiences', 'trials'].map((name) => ({ in: `samples/${name}.csv`, out: `data/${name}` })),
  ],
  loader: { '.html': 'copy', '.svg': 'copy', '.csv': 'copy' },
  bundle: true,
  // The readers of workbooks and Parquet are fetched when such a file is opened.
  splitting: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  outdir: site,
});

try {
  await rm(site, { recursive: true, force: true });
  await builder.rebuild();
  // With no port given, esbuild takes the first free one from 8000.
  const server = await builder.serve({ host, servedir: site, port: port && Number(port) });
  console.log(`The playground is at http://${host}:${server.port}/ (Ctrl+C stops it)`);
} catch (error) {
  console.error(`The playground cannot start: ${error.message}`);
  process.exit(1);
}
