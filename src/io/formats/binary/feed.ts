import { matrix } from '../../../matrix.js';
import { Fault, rowFault } from '../../faults.js';
import { looksMissing } from '../../numbers.js';
import type { Collector } from '../../rows/collector.js';
import { cellText, hasMoreWords } from '../../rows/columns.js';
import { isList, type JsonRecord } from '../../rows/records.js';
import { RowBuilder } from '../../rows/shape.js';
import type { SourceRow } from '../../types.js';
import type { Field } from './fields.js';
import { allFinite, type Cells, type Slab } from './slab.js';

const SAMPLE_ROWS = 50;

/** How a row becomes an item. */
interface Reading {
  build(cells: Cells): object;
  /** If an item is no more than a vector and an id: the columns of the vector. */
  vector?: number[];
  id?: number;
  /** The columns that `build` looks at, if it is known to pass over the others. */
  used?: Set<number>;
}

/** Hands slabs to the collector: whole, if they hold nothing but good vectors and ids, and otherwise row by row. */
export class Feed {
  private readonly names: string[] | null;
  private readonly width: number;
  private readonly fields: Field[];
  private reading: Reading | undefined;

  /** A number stands for so many columns of numbers with no names. */
  constructor(
    private readonly collector: Collector,
    fields: Field[] | number,
  ) {
    this.fields = typeof fields === 'number' ? [] : fields;
    this.names = typeof fields === 'number' ? null : fields.map(({ name }) => name);
    this.width = typeof fields === 'number' ? fields : fields.length;
  }

  /** Settles the roles of the columns by these rows, unless that is done. */
  prepare(slab: Slab): Reading {
    if (this.reading) return this.reading;
    const sample = Array.from({ length: Math.min(slab.rows, SAMPLE_ROWS) }, (_, row) => slab.cellsAt(row));
    this.collector.preview = sample.map((cells) => Array.from(cells));
    this.reading = this.withWholeIndex(this.asRecords(sample) ?? this.asCells(sample));
    return this.reading;
  }

  /** Once the roles are settled, a column that has none may come as nulls. */
  needs(column: number): boolean {
    return this.collector.options.keepRows === true || (this.reading?.used?.has(column) ?? true);
  }

  /** Counts so many rows as read if an earlier read has dealt with them all. */
  pass(rows: number): boolean {
    const { place, toPass } = this.collector;
    if (place.above + rows > toPass) return false;
    place.above += rows;
    this.collector.extent.lines = place.above;
    return true;
  }

  take(slab: Slab): void {
    const { collector } = this;
    const reading = this.prepare(slab);
    if (!this.takeWhole(slab, reading)) {
      for (let row = 0; row < slab.rows; row++) {
        if (!collector.wantsRecord()) continue;
        const cells = slab.cellsAt(row);
        collector.take(collector.place.above, () => [reading.build(cells), () => this.sourceRow(cells)]);
      }
    }
    collector.extent.lines = collector.place.above;
  }

  private takeWhole(slab: Slab, { build, vector, id }: Reading): boolean {
    const { collector } = this;
    const { shape, options } = collector;
    if (!collector.takesBlocks || !vector || collector.place.above < collector.toPass) return false;
    if (id !== undefined && !Array.from(slab.column(id)).every(isSoundId)) return false;
    const data = slab.numbersOf(vector, shape.entryCount);
    if (!data || data.length !== slab.rows * shape.entryCount || !allFinite(data)) return false;
    collector.acceptBlock(matrix(data, shape.entryCount), (row) => {
      const cells = slab.cellsAt(row);
      return [build(cells), options.keepRows ? this.sourceRow(cells) : undefined];
    });
    return true;
  }

  private sourceRow(cells: Cells): SourceRow {
    return { columns: this.names, cells: Array.from(cells, plain) };
  }

  /** One level of an index does not tell rows apart, so a vector's id is made of all that have no other role. */
  private withWholeIndex(reading: Reading): Reading {
    const { uses = [], listField } = this.collector.shape;
    const levels = uses.filter(({ role }, column) => this.fields[column]?.isIndex && /^(id|unused)$/.test(role));
    const isChosen = this.collector.shape.options.id !== undefined;
    if (listField !== 'vector' || isChosen || levels.length < 2 || !levels.some(({ role }) => role === 'id'))
      return reading;
    for (const level of levels) {
      level.role = 'id';
      reading.used?.add(level.number - 1);
    }
    const idOf = (cells: Cells): string => levels.map(({ number }) => cellText(cells[number - 1])).join(' / ');
    return { ...reading, build: (cells) => Object.assign(reading.build(cells), { id: idOf(cells) }) };
  }

  /** Rows with lists are read as JSON records are. Undefined if the shape has no use for the lists. */
  private asRecords(sample: Cells[]): Reading | undefined {
    const { fields, collector } = this;
    const { shape } = collector;
    const lists = fields.flatMap(({ kind }, column) => (kind === 'list' ? [column] : []));
    if (lists.length === 0) return undefined;
    // An index with no name is the id if nothing else is.
    const keys = fields.map(({ name }) => name || '_id');
    shape.idField = keys[fields.findIndex(({ isIndex }) => isIndex)];
    const recordOf = (cells: Cells): JsonRecord => Object.fromEntries(keys.map((key, column) => [key, cells[column]]));
    const isFilled = (cells: Cells): boolean => lists.some((column) => cells[column] !== null);

    let isUsed = !sample.some(isFilled);
    let refusal: unknown;
    for (const cells of sample.filter(isFilled)) {
      try {
        if (shape.fromRecord(recordOf(cells), collector.note) === undefined) continue;
        [isUsed, refusal] = [true, undefined];
        break;
      } catch (error) {
        if (!(error instanceof Fault) || error.details.fatal) throw error;
        // The row is refused in its turn. The roles are left to the next.
        [isUsed, refusal] = [true, error];
        shape.uses = undefined;
      }
    }
    if (!isUsed) return undefined;

    const vector = refusal ? -1 : keys.indexOf(shape.vectorField ?? '');
    function build(cells: Cells): object {
      const item = shape.fromRecord(recordOf(cells), collector.note);
      if (item !== undefined) return item;
      throw rowFault('empty-cell', 'the list is missing or empty', keys[vector < 0 ? lists[0] : vector], 'fill it in');
    }
    const hasOneList = lists.length === 1 || 'vector' in this.collector.options;
    const mayGainRole = ({ kind }: Field, column: number): boolean =>
      vector < 0
        ? kind !== 'text' || !shape.takesTargets
        : kind === 'list' && !sample.some((cells) => (cells[column] as Cells | null)?.length);
    const used = fields.flatMap((field, column) =>
      shape.uses?.find(({ name }) => name === keys[column])?.role !== 'unused' || mayGainRole(field, column)
        ? [column]
        : [],
    );
    return { build, used: new Set(used), ...(vector >= 0 && hasOneList && this.blockColumns([vector])) };
  }

  private asCells(sample: Cells[]): Reading {
    const { names, width, fields, collector } = this;
    const holdsText = (column: number): boolean => {
      const { kind = 'number' } = fields[column] ?? {};
      if (kind !== 'text') return kind === 'list';
      return hasMoreWords(sample, column) || sample.every((cells) => looksMissing(cellText(cells[column]).trim()));
    };
    const index = fields.flatMap(({ isIndex }, column) => (isIndex ? [column] : []));
    const plan = collector.shape.plan({ names, width, holdsText, index, sample }, collector.note);
    const builder = new RowBuilder(plan, collector.options.decimal);
    const vector = plan.vectorLength === undefined ? undefined : plan.numbers.slice(0, plan.vectorLength);
    const used = new Set([...plan.numbers, ...plan.texts]);
    return { build: (cells) => builder.build(cells), used, ...(vector && this.blockColumns(vector)) };
  }

  /** Other terms are needed of every row, so nothing would be saved. */
  private blockColumns(vector: number[]): Pick<Reading, 'vector' | 'id'> {
    const roles = this.collector.shape.uses?.map(({ role }) => role) ?? [];
    const hasTerms = Object.entries(this.collector.options).some(
      ([name, value]) => /Columns?$/.test(name) && value !== undefined,
    );
    if (hasTerms || roles.some((role) => role !== 'vector' && role !== 'id' && role !== 'unused')) return {};
    return { vector, id: roles.includes('id') ? roles.indexOf('id') : undefined };
  }
}

function isSoundId(cell: unknown): boolean {
  return typeof cell === 'string' ? cell.trim() !== '' : typeof cell === 'number' && Math.abs(cell) < 2 ** 53;
}

/** A kept row must not hold on to its page, and must survive JSON. */
function plain(cell: unknown): unknown {
  if (isList(cell)) return Array.from(cell);
  if (typeof cell !== 'object' || cell === null) return cell;
  return Object.fromEntries(Object.entries(cell).map(([key, value]) => [key, plain(value)]));
}
