import { chunksOf } from './bytes.js';
import { Collector } from './collector.js';
import { describePlace, type Place } from './errors.js';
import { readJson } from './json.js';
import { readNpy } from './npy.js';
import { open } from './open.js';
import type { Shape } from './shape.js';
import { readTable } from './table/table.js';
import type { Input, ItemStream, Origin, ReadOptions, Source } from './types.js';

/** Each hands its items to the collector, and yields whenever a batch is ready. */
const FORMAT_READERS = { table: readTable, json: readJson, npy: readNpy };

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
  const list = Array.isArray(inputs) ? inputs : [inputs];
  const facts = new Map<string, FileFacts>();

  async function* rows(): Batches<Row & Origin> {
    const collector = new Collector<Row>(options);
    for (const [index, input] of list.entries()) {
      const name = 'name' in input ? input.name : list.length > 1 ? `input ${index + 1}` : 'input';
      collector.startFile(name);
      shape.entryLabels = undefined;
      for await (const batch of readFile('source' in input ? input.source : input, shape, collector)) {
        facts.set(name, { unit: collector.unit, entryLabels: shape.entryLabels });
        if (batch.length > 0) yield batch;
      }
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
  };
}

async function* readFile<Row>(source: Source, shape: Shape<Row>, collector: Collector<Row>): Batches<Row & Origin> {
  const raw = chunksOf(source);
  try {
    const { format, chunks } = await open(raw, collector.options);
    for await (const _ of FORMAT_READERS[format](chunks, shape, collector)) yield collector.drain();
    collector.endFile();
  } catch (error) {
    // The rows above a bad one are delivered first, so that what arrives does not depend on chunk sizes.
    yield collector.drain();
    throw collector.locate(error);
  } finally {
    await raw[Symbol.asyncIterator]().return?.();
  }
  yield collector.drain();
}
