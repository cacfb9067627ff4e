import { gzipSync } from 'node:zlib';
import { readCurves, readReach, readVectors } from 'allot/io';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cases, THOROUGH } from '../support/tiers.js';
import { CLEAN, FORMS } from './forms.js';
import { npy, outcome, rowsOf, streamOf, utf16 } from './reading.js';

const seeded = (most) => ({ seed: 5, numRuns: cases(most) });

// Longer than all that the readers look at before they start, so that cuts fall in the streamed part too.
const LONG = `${CLEAN}${Array.from({ length: 150 }, (_, at) => `"é${at}\r\nb",${at}.5,7\r\nr${at},1e-3,2\r`).join('')}`;
const EDGES = Array.from({ length: 300 }, (_, at) => `i${at >> 2},t${at % 7},0.${at}\r\n`).join('');
const RECORDS = Array.from({ length: 60 }, (_, at) => ({ id: `\\"é]${at}`, vector: [at, 0.5] }));
const CONTENTS = [
  ...Object.values(FORMS),
  ...[LONG, EDGES, JSON.stringify(RECORDS, null, 1), RECORDS.map((record) => JSON.stringify(record)).join('\r\n')]
    .flatMap((text) => [text, utf16(`\ufeff${text}`), gzipSync(text)])
    .flatMap((content) => Array(4).fill(content)),
  ...Array(4).fill(npy(Float64Array.from(Array(900).keys()), '300, 3')),
].map((content) => Buffer.from(content));

const READERS = [
  { reader: readVectors },
  { reader: readReach, grouped: true, probability: 1 },
  { reader: readCurves, values: true },
];
const cutsIn = (bytes) => fc.array(fc.nat(bytes.length), { maxLength: 40, size: 'max' });

async function expectSameWhenCut([bytes, cuts], options) {
  expect(await outcome(bytes, { ...options, cuts })).toEqual(await outcome(bytes, options));
}

test('where the bytes are cut changes no item, line, note or error', async () => {
  const cut = fc.constantFrom(...CONTENTS).chain((bytes) => fc.tuple(fc.constant(bytes), cutsIn(bytes)));
  await fc.assert(fc.asyncProperty(cut, fc.constantFrom(...READERS), expectSameWhenCut), seeded(300));
});

test.runIf(THOROUGH)('a byte at a time is the same too', async () => {
  for (const bytes of new Set(CONTENTS)) await expectSameWhenCut([bytes, [...bytes.keys()]], {});
});

test('damaged text gives items or a ReadError, the same wherever it is cut', async () => {
  const plain = CONTENTS.filter((bytes) => bytes[0] !== 0x1f && !bytes.includes(0));
  const damaged = fc.constantFrom(...plain).chain((bytes) => {
    const change = fc.tuple(fc.nat(bytes.length - 1), fc.constantFrom(...Buffer.from('",;\n\r []{}#e-.9é')));
    const changed = fc.array(change, { minLength: 1, maxLength: 4 }).map((changes) => {
      const copy = Buffer.from(bytes);
      for (const [at, byte] of changes) copy[at] = byte;
      return copy;
    });
    return fc.tuple(changed, cutsIn(bytes));
  });
  await fc.assert(fc.asyncProperty(damaged, fc.constantFrom(...READERS), expectSameWhenCut), seeded(400));
});

test('a read from any bookmark gives the rest of the items, and the same error', async () => {
  const totalled = `id,x,y\n${'a,1,2\n'.repeat(200)}Total,200,400\n`;
  const records = RECORDS.map(({ vector: [x, y] }, at) => (at === 0 ? { x, y } : { y, x }));
  const files = {
    a: JSON.stringify(records),
    b: gzipSync(LONG),
    c: npy(Float64Array.from(Array(900).keys()), '450, 2'),
    totalled,
  };
  const whole = await outcome({ files });
  expect(whole.error).toMatch(/line 202: this row is the total/);

  const everyHundred = (content) => Array.from({ length: content.length / 100 }, (_, at) => 100 * at);
  const stream = readVectors(Object.values(files).map((content) => streamOf(content, everyHundred(content))));
  const bookmarks = [];
  for await (const _ of stream.batches()) {
    if (stream.bookmark.rows >= whole.items.length) break;
    bookmarks.push(stream.bookmark);
  }
  expect(new Set(bookmarks.map(({ input }) => input)).size).toBe(4);
  for (const from of bookmarks) {
    expect(await outcome({ files }, { from })).toMatchObject({
      items: whole.items.slice(from.rows),
      error: whole.error,
    });
  }
});

test('every number is the double that Number gives, on the fast path and off it', async () => {
  const double = fc.double({ noNaN: true, min: -1e300, max: 1e300 });
  const moderate = fc.integer().map((whole) => whole / 7919);
  const spelled = fc
    .tuple(fc.oneof(double, moderate), fc.constantFrom('toString', 'toFixed', 'toExponential'), fc.nat(20))
    .map(([number, method, digits]) => (method === 'toString' ? `${number}` : number[method](digits)));
  const rows = fc.array(fc.tuple(spelled, spelled), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(rows, fc.constantFrom('.', ','), fc.boolean(), async (cells, decimal, slow) => {
      // The fast path takes no plus sign.
      const spell = (cell) => (slow ? cell.replace(/^\d/, '+$&') : cell).replace('.', decimal);
      const text = `id;x;y\n${cells.map((row) => `a;${row.map(spell).join(';')}\n`).join('')}`;
      expect(await rowsOf(text, { decimal })).toEqual(cells.map((row) => ['a', ...row.map(Number)]));
    }),
    seeded(300),
  );
});

test('any id comes back as it was written', async () => {
  const unit = fc.constantFrom(...'a07 ,;|\t"\n#%é€😀\\');
  const id = fc.string({ unit, minLength: 1 }).filter((text) => text.trim() !== '');
  await fc.assert(
    fc.asyncProperty(fc.array(id, { minLength: 1 }), fc.constantFrom(',', ';', '\t'), async (ids, delimiter) => {
      const quoted = ids.map((text) => (/[,;|\t"\n#%]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text));
      const text = [['id', 'x'], ...quoted.map((cell) => [cell, 1])].map((row) => row.join(delimiter)).join('\n');
      // The lines of one id can each look like a row, which is asked about.
      const quotes = ids.some((one) => one.includes('\n')) || undefined;
      expect(await rowsOf(text, { quotes })).toEqual(ids.map((text) => [text, 1]));
    }),
    seeded(500),
  );
});
