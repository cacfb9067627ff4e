// The parts of an .xlsx file that all its sheets share (ECMA-376, part 1, section 18).

import { fileFault } from '../../faults.js';
import { limits } from '../../limits.js';
import type { Ranges } from '../../parts.js';
import { unzip, type ZipEntry } from '../../sources/zip.js';
import { quote } from '../../wording.js';
import { type NumberFormat, numberFormatOf } from './number-formats.js';
import { parseXml, RichText, type XmlHandlers } from './xml.js';

export interface SheetEntry {
  name: string;
  /** Undefined for a sheet that is a chart. */
  path?: string;
  hidden: boolean;
}

export interface Book {
  sheets: SheetEntry[];
  strings: string[];
  /** By a cell's style number. */
  formats: NumberFormat[];
  /** Set by programs that write formulas without computing them. */
  awaitsCalculation: boolean;
  /** Whether formulas are computed only when the user asks, and not before the file is saved. */
  isManual: boolean;
  parse(path: string, handlers: XmlHandlers): Promise<void>;
}

type Parse = Book['parse'];

interface Link {
  id?: string;
  /** The last word of its type, such as `worksheet`. */
  kind?: string;
  path: string;
}

export async function openBook(file: Ranges, entries: ZipEntry[]): Promise<Book> {
  const parse: Parse = (path, handlers) => {
    const entry = entries.find(({ name }) => name.toLowerCase() === path.toLowerCase());
    if (!entry) throw fileFault('damaged', `the workbook lacks its part ${quote(path)}; save it again`);
    return parseXml(unzip(file, entry, limits.sheetBytes, 'save the sheet as CSV'), handlers);
  };
  const main = pathOf(await linksOf('', parse), 'officeDocument') ?? 'xl/workbook.xml';
  if (main.endsWith('.bin')) throw fileFault('format', 'this is a binary workbook (.xlsb); save it as .xlsx or CSV');
  const links = await linksOf(main, parse);

  const sheets: SheetEntry[] = [];
  let from1904 = false;
  let [awaitsCalculation, isManual] = [false, false];
  await parse(main, {
    open(tag, attribute) {
      if (tag === 'workbookPr') from1904 ||= isTrue(attribute('date1904'));
      else if (tag === 'calcPr') {
        awaitsCalculation = isTrue(attribute('fullCalcOnLoad'));
        isManual = attribute('calcMode') === 'manual' && !isTrue(attribute('calcOnSave') ?? '1');
      } else if (tag === 'sheet') {
        const link = links.find(({ id, kind }) => id === attribute('id') && kind === 'worksheet');
        const hidden = /hidden/i.test(attribute('state') ?? '');
        sheets.push({ name: attribute('name') ?? '', path: link?.path, hidden });
      }
    },
  });
  const strings = await readStrings(pathOf(links, 'sharedStrings'), parse);
  const formats = await readFormats(pathOf(links, 'styles'), parse, from1904);
  return { sheets, strings, formats, awaitsCalculation, isManual, parse };
}

export function isTrue(value: string | undefined): boolean {
  return value === '1' || value === 'true';
}

function pathOf(links: Link[], kind: string): string | undefined {
  return links.find((link) => link.kind === kind)?.path;
}

async function linksOf(part: string, parse: Parse): Promise<Link[]> {
  const folder = part.slice(0, part.lastIndexOf('/') + 1);
  const links: Link[] = [];
  await parse(`${folder}_rels/${part.slice(folder.length)}.rels`, {
    open(tag, attribute) {
      if (tag !== 'Relationship') return;
      const target = attribute('Target') ?? '';
      const steps: string[] = [];
      for (const step of (target.startsWith('/') ? target : folder + target).split('/')) {
        if (step === '..') steps.pop();
        else if (step !== '.' && step !== '') steps.push(step);
      }
      links.push({ id: attribute('Id'), kind: attribute('Type')?.split('/').pop(), path: steps.join('/') });
    },
  });
  return links;
}

async function readStrings(path: string | undefined, parse: Parse): Promise<string[]> {
  const strings: string[] = [];
  if (path === undefined) return strings;
  const rich = new RichText();
  await parse(path, {
    open: (tag) => rich.open(tag),
    close: (tag, text) => (tag === 'si' ? strings.push(rich.take()) : rich.close(tag, text)),
  });
  return strings;
}

async function readFormats(path: string | undefined, parse: Parse, from1904: boolean): Promise<NumberFormat[]> {
  const formats: NumberFormat[] = [];
  if (path === undefined) return formats;
  const codes = new Map<number, string | undefined>();
  let inCellStyles = false;
  await parse(path, {
    open(tag, attribute) {
      if (tag === 'cellXfs') inCellStyles = true;
      else if (tag === 'numFmt') codes.set(Number(attribute('numFmtId')), attribute('formatCode'));
      else if (tag === 'xf' && inCellStyles) {
        const id = Number(attribute('numFmtId'));
        formats.push(numberFormatOf(id, codes.get(id), from1904));
      }
    },
    close(tag) {
      if (tag === 'cellXfs') inCellStyles = false;
    },
  });
  return formats;
}
