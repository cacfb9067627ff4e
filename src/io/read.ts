import { Collector } from './collector.js';
import { describePlace, type Place, quote } from './findings.js';
import { readJson } from './formats/json/json.js';
import { readNpy } from './formats/npy.js';
import { readDelimited } from './formats/table/table.js';
import type { Shape } from './shapes/shape.js';
import { chunksOf } from './sources/bytes.js';
import { open } from './sources/open.js';
import type { Input, ItemStream, NamedInput, Origin, ReadOptions, Source, Understood } from './types.js';
import { understoodText } from './understood.js';

/** Each hands its items to the collector, and yields whenever a batch is ready. */
const FORMAT_READERS = { table: readDelimited, json: readJson, npy: readNpy };

type Batches<T> = AsyncIterable<T[]>;

interface FileFacts {
  unit: Place['unit'];
  entryLabels?: (string | number)[];
}

/** Reads the inputs one after another as one stream. `assemble` makes items of what the rows gave. */
export function readItems<Row, T extends Origin>(
  inputs: Input | Input[],
  options: ReadOptions,
  shape: Shape<Row>,
  assemble: (rows: Batches<Row & Origin>) => Batches<T>,
): ItemStream<T> {
  const list = (Array.isArray(inputs) ? inputs : [inputs]).map(named);
  const facts = new Map<string, FileFacts>();
  let collector = new Collector<Row>(options);
  let first: Omit<Understood, 'text' | 'rows'> | undefined;

  function understand(): void {
    const { file, format, layout } = collector;
    if (first || !shape.uses) return;
    first = { noun: shape.noun, roles: shape.describe(), file, format, layout, columns: shape.uses };
  }

  async function* rows(): Batches<Row & Origin> {
    collector = new Collector<Row>(options);
    shape.restart();
    shape.entryNames = options.from?.columns ?? shape.entryNames;
    for (const input of list) {
      collector.startFile(input.name);
      shape.entryLabels = shape.uses = undefined;
      for await (const batch of readFile(input, shape, collector)) {
        facts.set(input.name, { unit: collector.unit, entryLabels: shape.entryLabels });
        if (batch.length === 0) continue;
        understand();
        yield batch;
      }
      understand();
    }
  }

  return {
    batches: () => assemble(rows()),
    async *[Symbol.asyncIterator]() {
      for await (const batch of assemble(rows())) yield* batch;
    },
    locate({ file, line }, entry) {
      const { unit, entryLabels } = facts.get(file) ?? {};
      const column = entry === undefined ? undefined : (entryLabels?.[entry] ?? entry + 1);
      return describePlace({ file, line, unit, column });
    },
    get columns() {
      return shape.entryNames;
    },
    get understood() {
      understand();
      if (!first) return undefined;
      const rows = collector.place.rows - collector.badRows;
      return { text: understoodText({ ...first, rows }), rows, ...first };
    },
    get preview() {
      return collector.preview;
    },
    get extent() {
      return shape.needsAllRows ? { ...collector.extent, seams: undefined } : collector.extent;
    },
    get bookmark() {
      if (shape.needsAllRows) return { input: 0, above: 0, rows: 0, sum: 0 };
      return { ...collector.place, columns: shape.entryNames };
    },
  };
}

function named(input: Input, index: number, all: Input[]): NamedInput {
  const given: Partial<NamedInput> = Object(input);
  const source = given.source ?? (given as Source);
  if (!['stream', 'getReader', Symbol.asyncIterator].some((method) => method in Object(source))) {
    throw new TypeError(`an input must be a Blob, a ReadableStream or an async iterable of bytes, got ${quote(input)}`);
  }
  // A Node stream that fails before its turn would end the process. Reading it throws the same error.
  (source as { on?(event: 'error', listener: () => void): unknown }).on?.('error', () => undefined);
  return { name: given.name ?? (all.length > 1 ? `input ${index + 1}` : 'input'), source, part: given.part };
}

async function* readFile<Row>(
  { source, part }: NamedInput,
  shape: Shape<Row>,
  collector: Collector<Row>,
): Batches<Row & Origin> {
  const raw = chunksOf(source);
  try {
    const { format, chunks, verbatim } = await open(raw, collector.options);
    collector.extent.verbatim = verbatim;
    collector.format = format;
    for await (const _ of FORMAT_READERS[format](chunks, shape, collector, part && chunksOf(part)))
      yield collector.drain();
    if (!part) collector.endFile();
  } catch (error) {
    // The rows above a bad one are delivered first, so that what arrives does not depend on chunk sizes.
    yield collector.drain();
    throw collector.locate(error);
  } finally {
    await raw[Symbol.asyncIterator]().return?.();
  }
  yield collector.drain();
}
