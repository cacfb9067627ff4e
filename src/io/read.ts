import type { Place } from './findings.js';
import { readFormat } from './formats/readers.js';
import { Collector } from './rows/collector.js';
import type { Shape } from './rows/shape.js';
import { chunksOf } from './sources/bytes.js';
import { open } from './sources/open.js';
import type { Column, Input, ItemBlock, ItemStream, NamedInput, Origin, Source, Understood } from './types.js';
import { describeRoles, understoodText } from './understood.js';
import { describePlace, quote } from './wording.js';

type Batches<T> = AsyncIterable<T[]>;
type Blocks<T> = AsyncIterable<T[] | ItemBlock<T>>;

/** Reads the inputs one after another as one stream. `assemble` makes items of what the rows gave. */
export function readItems<Row extends object, T extends Origin = Row & Origin>(
  inputs: Input | Input[],
  shape: Shape<Row>,
  assemble = (rows: Batches<Row & Origin>): Batches<T> => rows as unknown as Batches<T>,
): ItemStream<T> {
  const list = (Array.isArray(inputs) ? inputs : [inputs]).map(named);
  const facts = new Map<string, { unit: Place['unit']; entryLabels?: Column[] }>();
  let collector = new Collector(shape);
  let first: Omit<Understood, 'text' | 'rows'> | undefined;

  function understand(): void {
    const { file, format, layout } = collector;
    if (first || !shape.uses) return;
    first = {
      noun: shape.noun,
      roles: describeRoles(shape.uses, shape.remarks),
      file,
      format,
      layout,
      columns: shape.uses,
    };
  }

  /** Only vectors come in blocks, and `assemble` passes those on as they are. */
  const items = (takesBlocks = false): Batches<T> => assemble(rows(takesBlocks) as Batches<Row & Origin>);

  async function* rows(takesBlocks: boolean): Blocks<Origin> {
    collector = new Collector(shape, takesBlocks);
    shape.restart();
    shape.entryNames = shape.options.from?.columns ?? shape.entryNames;
    for (const input of list) {
      collector.startFile(input);
      shape.entryLabels = shape.uses = shape.idField = undefined;
      for await (const batch of readFile(input, collector)) {
        facts.set(input.name, { unit: collector.unit, entryLabels: shape.entryLabels });
        if (Array.isArray(batch) && batch.length === 0) continue;
        understand();
        yield batch;
      }
      understand();
    }
  }

  function placeOf({ file, line }: T, entry?: number): Place {
    const { unit, entryLabels } = facts.get(file) ?? {};
    return { file, line, unit, column: entry === undefined ? undefined : (entryLabels?.[entry] ?? entry + 1) };
  }

  return {
    batches: () => items(),
    blocks: () => items(true),
    async *[Symbol.asyncIterator]() {
      for await (const batch of items()) yield* batch;
    },
    locate: (item, entry) => describePlace(placeOf(item, entry)),
    placeOf,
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
  const { part, ranges, span } = given;
  return { name: given.name ?? (all.length > 1 ? `input ${index + 1}` : 'input'), source, part, ranges, span };
}

async function* readFile(input: NamedInput, collector: Collector): Blocks<Origin> {
  const { source, part, span } = input;
  const raw = chunksOf(source);
  try {
    const opened = await open(raw, collector.options, collector.shape.fromLine !== undefined);
    collector.extent.verbatim = opened.verbatim;
    for await (const _ of readFormat(opened, input, collector)) yield collector.drain();
    if (!part && !span?.start) collector.endFile();
  } catch (error) {
    // The rows above a bad one are delivered first, so that what arrives does not depend on chunk sizes.
    yield collector.drain();
    throw collector.locate(error);
  } finally {
    const closed = raw[Symbol.asyncIterator]().return?.();
    // A look ahead may have left a read waiting, and closing comes only after it.
    if (collector.options.live) closed?.catch(() => undefined);
    else await closed;
  }
  yield collector.drain();
}
