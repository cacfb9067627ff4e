// src/page → dist/page, which "allot page" or any static host serves. It takes the library from dist/, as a user would.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

const SAMPLES = [
  ...['flights', 'digits', 'curves'].map((name) => ['examples/data', name]),
  ...['channels', 'audiences', 'trials'].map((name) => ['src/page/samples', name]),
];

/** Returns the paths of the bundled files. */
export async function bundlePage() {
  rmSync('dist/page', { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: [
      { in: 'src/page/view/main.ts', out: 'page' },
      { in: 'src/page/worker/main.ts', out: 'worker/main' },
      { in: 'src/page/index.html', out: 'index' },
      { in: 'src/page/style.css', out: 'style' },
      { in: 'src/page/icon.svg', out: 'icon' },
      ...SAMPLES.map(([folder, name]) => ({ in: `${folder}/${name}.csv`, out: `data/${name}` })),
    ],
    loader: { '.html': 'copy', '.svg': 'copy', '.csv': 'copy' },
    bundle: true,
    // The readers of workbooks and Parquet are fetched when such a file is opened.
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    outdir: 'dist/page',
    logLevel: 'warning',
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}
