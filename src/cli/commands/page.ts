// "allot page": serves the page that the package holds, to this machine alone.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { basename, extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { statsOf } from '../destinations.js';
import { InputError } from '../terminal/failure.js';

const HOST = '127.0.0.1';
const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** Each file by its address. Nothing else is served. */
function filesOfPage(): Map<string, string> {
  const folder = fileURLToPath(new URL('./page', import.meta.url));
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(extname);
  const files = new Map(names.map((name) => [`/${name.replaceAll(sep, '/')}`, join(folder, name)]));
  return files.set('/', join(folder, 'index.html'));
}

export async function servePage(sheet: string | undefined, { port = 0 }: { port?: number }): Promise<void> {
  const files = filesOfPage();
  // Other users of this machine can reach the port, so the sheet's address cannot be guessed.
  const key = randomUUID();
  if (sheet !== undefined) {
    const stats = statsOf(sheet);
    if (!stats?.isFile())
      throw new InputError(`cannot read ${sheet}: ${stats ? 'it is not a file' : 'there is no such file'}`);
    files.set(`/sheets/${key}`, sheet);
  }
  const { createServer } = await import('node:http');
  const server = createServer(({ url = '', headers }, response) => {
    // A site can point a name of its own at this address.
    const isLocal = /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? '');
    const path = isLocal ? files.get(url.replace(/\?.*/, '')) : undefined;
    try {
      // Read anew each time, so that reloading the page shows a sheet's changes.
      const body = readFileSync(path ?? '');
      const type = (path !== sheet && TYPES[extname(path ?? '')]) || 'application/octet-stream';
      const always = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' };
      response.writeHead(200, { ...always, 'content-type': type }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(port, HOST), 'listening').catch(({ code, message }) => {
    const cause = code === 'EADDRINUSE' ? 'it is in use' : message;
    throw new InputError(`cannot serve on port ${port}: ${cause}; see --port`);
  });
  const opens = sheet === undefined ? '' : `#${new URLSearchParams({ sheet: key, name: basename(sheet) })}`;
  const address = `http://${HOST}:${(server.address() as AddressInfo).port}/${opens}`;
  process.stdout.write(`The page is at ${address} (Ctrl-C stops it)\n`);
}
