// A workbook in Office Open XML: a zip of a few XML parts. It has no formulas, and text is always typed as text.

import { lettersOf } from '../formats/workbook/sheet.js';
import { withCommas } from '../wording.js';
import { type Cell, type Grid, textOf, UnfitError } from './grid.js';

export interface Worksheet extends Grid {
  name: string;
}

/** Excel's limits. It refuses a file that is past one. */
const MOST = { rows: 1_048_576, columns: 16_384, characters: 32_767 };
/** A column's width, in characters. */
const [NARROWEST, WIDEST] = [9, 48];
const ROWS_FOR_WIDTH = 200;

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Places in `cellXfs`. Both have the number format 49, "Text", so that editing a cell does not make a formula of it. */
const [TEXT, HEADING] = [1, 2];
const FONT = '<sz val="11"/><name val="Calibri"/>';
const STYLES = [
  `<styleSheet ${MAIN}><fonts><font>${FONT}</font><font><b/>${FONT}</font></fonts>`,
  '<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>',
  '<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf numFmtId="0" fontId="0" xfId="0"/>',
  '<xf numFmtId="49" fontId="0" xfId="0" applyNumberFormat="1"/>',
  '<xf numFmtId="49" fontId="1" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>',
  '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
].join('');

/** The bytes of an .xlsx file with these sheets. */
export async function toXlsx(sheets: Worksheet[]): Promise<Uint8Array<ArrayBuffer>> {
  const { strToU8, zipSync } = await import('../formats/packages/zip.js');
  const sheetParts = sheets.map((sheet, at) => ({
    kind: 'worksheet',
    path: `worksheets/sheet${at + 1}.xml`,
    xml: worksheet(sheet),
  }));
  const parts = [...sheetParts, { kind: 'styles', path: 'styles.xml', xml: STYLES }];
  const book = { kind: 'sheet.main', path: 'workbook.xml', xml: workbook(sheets) };
  const files = [
    ['[Content_Types].xml', contentTypes([book, ...parts])],
    ['_rels/.rels', relationships([{ kind: 'officeDocument', path: 'xl/workbook.xml' }])],
    ['xl/_rels/workbook.xml.rels', relationships(parts)],
    ...[book, ...parts].map(({ path, xml }) => [`xl/${path}`, xml]),
  ];
  const declared = files.map(([path, xml]) => [path, strToU8(`<?xml version="1.0" encoding="UTF-8"?>\n${xml}`)]);
  // A fixed date, so that one result gives one file.
  return zipSync(Object.fromEntries(declared), { mtime: new Date(2000, 0) }) as Uint8Array<ArrayBuffer>;
}

interface Part {
  kind: string;
  path: string;
}

function contentTypes(parts: Part[]): string {
  const type = 'application/vnd.openxmlformats';
  const overrides = parts.map(
    ({ kind, path }) =>
      `<Override PartName="/xl/${path}" ContentType="${type}-officedocument.spreadsheetml.${kind}+xml"/>`,
  );
  const defaults = `<Default Extension="rels" ContentType="${type}-package.relationships+xml"/>`;
  return `<Types xmlns="${SCHEMAS}/package/2006/content-types">${defaults}${overrides.join('')}</Types>`;
}

function relationships(parts: Part[]): string {
  const list = parts.map(
    ({ kind, path }, at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list.join('')}</Relationships>`;
}

function workbook(sheets: Worksheet[]): string {
  const list = sheets.map(({ name }, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`);
  return `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${list.join('')}</sheets></workbook>`;
}

function worksheet({ header, rows }: Grid): string {
  requireWithin(rows.length + 1, 'rows', 'a sheet');
  const all = [header, ...rows];
  const columns = all.reduce((most, row) => Math.max(most, row.length), 0);
  requireWithin(columns, 'columns', 'a sheet');
  const letters = Array.from({ length: columns }, (_, at) => lettersOf(at));
  const sample = all.slice(0, ROWS_FOR_WIDTH);
  const widths = letters.map((_, at) => {
    const width = Math.min(WIDEST, Math.max(NARROWEST, ...sample.map((row) => textOf(row[at]).length + 2)));
    return `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`;
  });
  const lines = all.map((row, line) => {
    const cells = row.map((cell, at) => cellXml(cell, `${letters[at]}${line + 1}`, line === 0 ? HEADING : TEXT));
    return `<row r="${line + 1}">${cells.join('')}</row>`;
  });
  const frozen = '<sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView>';
  const layout = `<sheetViews>${frozen}</sheetViews><cols>${widths.join('')}</cols>`;
  return `<worksheet ${MAIN}>${layout}<sheetData>${lines.join('')}</sheetData></worksheet>`;
}

function cellXml(cell: Cell, place: string, textStyle: number): string {
  if (Number.isFinite(cell)) return `<c r="${place}"><v>${cell}</v></c>`;
  if (typeof cell === 'boolean') return `<c r="${place}" t="b"><v>${Number(cell)}</v></c>`;
  const text = textOf(cell);
  if (text === '') return '';
  requireWithin(text.length, 'characters', 'a cell');
  return `<c r="${place}" s="${textStyle}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
}

function requireWithin(count: number, what: keyof typeof MOST, where: string): void {
  if (count <= MOST[what]) return;
  const [most, got] = [MOST[what], count].map(withCommas);
  throw new UnfitError(`${where} of a workbook holds at most ${most} ${what}, and this one needs ${got}`);
}

/** What XML cannot hold is written as _xHHHH_, so text that looks like that has its underscore written so too. */
function escaped(text: string): string {
  const code = (character: string): number => character.charCodeAt(0);
  return text
    .replace(/_(?=x[\da-fA-F]{4}_)|(?![\t\n])[\p{Cc}\ufffe\uffff]/gu, (one) => {
      return `_x${code(one).toString(16).toUpperCase().padStart(4, '0')}_`;
    })
    .replace(/[&<>"]/g, (one) => `&#${code(one)};`);
}
