import { type Fault, fileFault } from '../../faults.js';
import { limits } from '../../limits.js';
import { type Book, isTrue } from './book.js';
import { type Area, type Cell, fillMerged, type Rows } from './merged.js';
import { type Attribute, RichText, unescapeControls } from './xml.js';

export interface Sheet {
  rows: Rows;
  /** Those that hold anything, in order. */
  columns: number[];
  /** The first cell whose formula was never computed, such as `B7`. */
  uncomputed?: string;
  /** The first whose formula has a result that is not 0. */
  computed?: string;
  /** Whether any of those rows or columns is hidden. */
  hidesCells: boolean;
}

const MOST_ROWS = 2 ** 20;
const MOST_COLUMNS = 2 ** 14;

/** Merged cells are listed after all the rows, so a sheet is read whole before its first row is used. */
export async function readSheet(book: Book, path: string): Promise<Sheet> {
  const reader = new SheetReader(book);
  await book.parse(path, reader);
  return reader.finish();
}

class SheetReader {
  private readonly sheet: Sheet = { rows: [], columns: [], hidesCells: false };
  private readonly filled = new Set<number>();
  private readonly hiddenColumns: [first: number, last: number][] = [];
  private readonly inline = new RichText();
  private readonly merged: Area[] = [];
  /** Of a workbook that is calculated by hand, the formulas whose result is 0. */
  private readonly zeros: [row: number, column: number, formula: string][] = [];
  private cellsSpanned = 0;
  private row = -1;
  private rowIsHidden = false;
  private column = -1;
  private type: string | undefined;
  private style = 0;
  private value: string | undefined;
  private formula: string | undefined;

  constructor(private readonly book: Book) {}

  open(tag: string, attribute: Attribute): void {
    if (tag === 'c') {
      const place = attribute('r');
      this.column = place === undefined ? this.column + 1 : columnOf(place);
      this.type = attribute('t');
      this.style = Number(attribute('s') ?? 0);
      this.value = this.formula = undefined;
    } else if (tag === 'row') {
      this.row = Number(attribute('r') ?? this.row + 2) - 1;
      this.rowIsHidden = isTrue(attribute('hidden'));
      this.column = -1;
    } else if (tag === 'mergeCell') this.merged.push(areaOf(attribute('ref') ?? ''));
    else if (tag === 'col' && isTrue(attribute('hidden'))) {
      this.hiddenColumns.push([Number(attribute('min')) - 1, Number(attribute('max')) - 1]);
    } else this.inline.open(tag);
  }

  close(tag: string, text: string): void {
    if (tag === 'v') this.value = text;
    else if (tag === 'f') this.formula = text;
    else if (tag === 'is') this.value = this.inline.take();
    else if (tag !== 'c') this.inline.close(tag, text);
    else {
      const cell = this.cell();
      if (typeof cell === 'string' && cell.trim() === '') return;
      this.put(this.row, this.column, cell);
      this.sheet.hidesCells ||= this.rowIsHidden;
    }
  }

  finish(): Sheet {
    const { sheet } = this;
    sheet.columns = [...this.filled].sort((a, b) => a - b);
    if (sheet.rows.length * sheet.columns.length > limits.sheetCells) throw tooManyCells();
    // If no formula has another result, the zeros stand for none.
    for (const [row, column, formula] of sheet.computed ? [] : this.zeros)
      this.put(row, column, this.uncomputed(row, column, formula));
    fillMerged(sheet, this.merged, (row, column, cell) => this.put(row, column, cell));
    const isHidden = (column: number): boolean =>
      this.hiddenColumns.some(([first, last]) => column >= first && column <= last);
    sheet.hidesCells ||= sheet.columns.some(isHidden);
    return sheet;
  }

  private cell(): Cell {
    const { type, value = '', formula, book } = this;
    if (formula !== undefined) {
      const { row, column } = this;
      // In place of a result, some writers leave nothing and some leave 0.
      if (value === '' ? type !== 'str' : value === '0' && book.awaitsCalculation)
        return this.uncomputed(row, column, formula);
      if (value !== '0') this.sheet.computed ??= placeOf(row, column);
      else if (book.isManual) this.zeros.push([row, column, formula]);
    }
    if (value === '' || type === 'inlineStr' || type === 'e') return value;
    if (type === 's') return book.strings[Number(value)] ?? this.fail();
    if (type === 'str') return unescapeControls(value);
    if (type === 'b') return Number(isTrue(value));
    if (type === 'd') return value.replace(/T00:00:00(\.0+)?Z?$/, '');
    const number = Number(value);
    // An id may have more digits than a double.
    if (Number.isNaN(number) || /^\d{16,}$/.test(value)) return value;
    return book.formats[this.style]?.(number) ?? number;
  }

  private put(row: number, column: number, cell: Cell): void {
    if (!(Number.isInteger(row) && row >= 0 && row < MOST_ROWS && column >= 0 && column < MOST_COLUMNS)) this.fail();
    const { rows } = this.sheet;
    rows[row] ??= [];
    this.cellsSpanned += Math.max(1, column + 1 - rows[row].length);
    if (this.cellsSpanned > limits.sheetCells) throw tooManyCells();
    rows[row][column] = cell;
    this.filled.add(column);
  }

  /** As text, a formula cannot pass for a number. */
  private uncomputed(row: number, column: number, formula: string): Cell {
    this.sheet.uncomputed ??= placeOf(row, column);
    return `=${formula}`;
  }

  private fail(): never {
    throw fileFault('damaged', `the workbook is damaged in row ${this.row + 1}; save it again`);
  }
}

function tooManyCells(): Fault {
  return fileFault('limit', `the sheet spans more than the limit of ${limits.sheetCells} cells; save it as CSV`);
}

/** Of a range such as `B2:C5`. */
function areaOf(range: string): Area {
  const [first, last = first] = range.split(':');
  const [top, bottom] = [first, last].map((place) => Number(place.replace(/\D/g, '')) - 1);
  return { top, bottom, left: columnOf(first), right: columnOf(last) };
}

/** From 0, of a place such as `AB12`. */
function columnOf(place: string): number {
  let column = 0;
  for (let at = 0; place.charCodeAt(at) >= 65; at++) column = column * 26 + (place.charCodeAt(at) & 31);
  return column - 1;
}

export const lettersOf = (column: number): string =>
  (column < 26 ? '' : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

export const placeOf = (row: number, column: number): string => `${lettersOf(column)}${row + 1}`;
