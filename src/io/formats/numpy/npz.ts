// A zip file of .npy files, from numpy.savez, or the parts of a sparse matrix, from scipy.sparse.save_npz.

import type { FloatArray } from '../../../matrix.js';
import { damaged, fileFault } from '../../faults.js';
import { limits } from '../../limits.js';
import type { Ranges } from '../../parts.js';
import type { Collector } from '../../rows/collector.js';
import { ByteReader, byteString, type Chunks } from '../../sources/bytes.js';
import { STORED, unzip, type ZipEntry } from '../../sources/zip.js';
import { quote, quoteAll } from '../../wording.js';
import { chooseByName } from '../choice.js';
import { checkEntries, readEntries } from '../sparse/entries.js';
import { holdsNumbers, numberTypeOf, readHeader } from './header.js';
import { readNpy } from './npy.js';

type Arrays = Map<string, () => Chunks>;

export async function* readNpz(file: Ranges, entries: ZipEntry[], collector: Collector): AsyncIterable<void> {
  collector.format = 'npz';
  collector.unit = 'row';
  const arrays: Arrays = new Map();
  for (const entry of entries.filter(({ name }) => name.endsWith('.npy'))) {
    const limit = entry.method === STORED ? Number.POSITIVE_INFINITY : limits.arrayBytes;
    arrays.set(entry.name.slice(0, -4), () => unzip(file, entry, limit, 'save the array with numpy.save'));
  }
  if (['format', 'shape', 'data'].every((name) => arrays.has(name))) return yield* readSparse(arrays, collector);

  const names = [...arrays.keys()];
  collector.layout.sheets = names;
  const { sheet } = collector.options;
  const name = sheet === undefined ? await onlyMatrix(arrays, collector) : names[chooseByName(names, sheet, 'array')];
  collector.layout.sheet = name;
  yield* readNpy(chunksOfArray(arrays, name), collector);
}

function chunksOfArray(arrays: Arrays, name: string): Chunks {
  const open = arrays.get(name);
  if (!open) throw damaged(`the array ${quote(name)} is missing`);
  return open();
}

async function onlyMatrix(arrays: Arrays, collector: Collector): Promise<string> {
  const names = [...arrays.keys()];
  if (names.length === 1) return names[0];
  const matrices: string[] = [];
  for (const [name, open] of arrays) {
    const header = await readHeader(new ByteReader(open()));
    if (header.dimensions.length === 2 && holdsNumbers(header)) matrices.push(name);
  }
  const [first] = matrices;
  if (first === undefined) {
    throw fileFault('format', `none of ${quoteAll(names)} is an array of numbers with 2 dimensions; save one that is`);
  }
  if (matrices.length > 1) {
    const question = `${quoteAll(matrices)} could each be the data`;
    throw fileFault('sheet', (use) => `${question}; choose one, as with ${use({ sheet: first })}`);
  }
  const others = names.filter((name) => name !== first);
  collector.note('sheet', `the array ${quote(first)} was read, and not ${quoteAll(others)}`);
  return first;
}

async function* readSparse(arrays: Arrays, collector: Collector): AsyncIterable<void> {
  async function numbersOf(name: string): Promise<FloatArray> {
    const reader = new ByteReader(chunksOfArray(arrays, name));
    const header = await readHeader(reader);
    const type = numberTypeOf(header);
    const count = header.dimensions.reduce((product, size) => product * size, 1);
    checkEntries(count);
    const bytes = await reader.take(count * type.bytes);
    if (bytes.length < count * type.bytes || (await reader.take(1)).length > 0) throw damaged();
    return type.decode(bytes);
  }
  const reader = new ByteReader(chunksOfArray(arrays, 'format'));
  await readHeader(reader);
  const format = byteString(await reader.take(12)).replaceAll('\0', '');
  const dimensions = await numbersOf('shape');
  if (!['csr', 'csc', 'coo'].includes(format) || dimensions.length !== 2) {
    throw fileFault('format', `a sparse matrix of the kind ${quote(format)} is not read; save matrix.tocsr()`);
  }

  const values = await numbersOf('data');
  const [height, width] = dimensions;
  if (format === 'coo') {
    const [rows, columns] = [await numbersOf('row'), await numbersOf('col')];
    return yield* readEntries({ height, width, rows, columns, values }, collector);
  }
  const [starts, inner] = [await numbersOf('indptr'), await numbersOf('indices')];
  const outer = new Int32Array(inner.length).fill(-1);
  for (let at = 0; at + 1 < starts.length; at++) outer.fill(at, starts[at], starts[at + 1]);
  const [rows, columns] = format === 'csr' ? [outer, inner] : [inner, outer];
  yield* readEntries({ height, width, rows, columns, values }, collector);
}
