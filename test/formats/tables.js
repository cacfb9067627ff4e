// The table that most fixtures hold, and writers for the files that the tests make themselves.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as arrow from '@uwdata/flechette';
import { strToU8, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { times } from '../support/random.js';

export const pathOf = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
export const fixture = (name) => readFileSync(pathOf(name));

export const vectorAt = (row) => times(4, (column) => ((7 * row + 3 * column) % 11) / 4);
export const WITH_IDS = times(30, (row) => [`item-${row}`, ...vectorAt(row)]);
export const WITHOUT_IDS = times(30, (row) => [undefined, ...vectorAt(row)]);

/** Ids, and either one column of lists or a column for each entry. */
function columnsOf(ids, vectors, asLists) {
  if (asLists) return { id: ids, embedding: vectors };
  return { id: ids, ...Object.fromEntries(vectors[0].map((_, at) => [`x${at}`, vectors.map((vector) => vector[at])])) };
}

export const LIST_SCHEMA = [
  { name: 'embedding', repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
  { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
  { name: 'element', repetition_type: 'OPTIONAL', type: 'FLOAT' },
];

export function parquetOf(ids, vectors, { asLists = true, ...options } = {}) {
  const columnData = Object.entries(columnsOf(ids, vectors, asLists)).map(([name, data]) => ({ name, data }));
  const numbers = columnData.slice(1).map(({ name }) => ({ name, repetition_type: 'OPTIONAL', type: 'FLOAT' }));
  const schema = [
    { name: 'root', num_children: columnData.length },
    { name: 'id', repetition_type: 'REQUIRED', type: 'BYTE_ARRAY', converted_type: 'UTF8' },
    ...(asLists ? LIST_SCHEMA : numbers),
  ];
  return Buffer.from(parquetWriteBuffer({ columnData, schema, statistics: false, ...options }));
}

export function arrowOf(ids, vectors, { asLists = true, format = 'file', batchRows } = {}) {
  const columns = columnsOf(ids, vectors, asLists);
  const typeOf = (name) => (name === 'id' ? arrow.utf8() : asLists ? arrow.list(arrow.float32()) : arrow.float32());
  const types = Object.fromEntries(Object.keys(columns).map((name) => [name, typeOf(name)]));
  return Buffer.from(arrow.tableToIPC(arrow.tableFromArrays(columns, { types, maxBatchRows: batchRows }), { format }));
}

export function zipOf(files) {
  const bytesOf = (content) => (typeof content === 'string' ? strToU8(content) : content);
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, each]) => [name, bytesOf(each)]))));
}

const link = (kind, target) => `<Relationship Id="${kind}" Type="types/${kind}" Target="${target}"/>`;

/** The least that makes a workbook, around the XML of one sheet's rows. */
export function workbookOf(rows, prolog = '') {
  return zipOf({
    'xl/workbook.xml': '<workbook><sheets><sheet name="One" r:id="worksheet"/></sheets></workbook>',
    '_rels/.rels': `<Relationships>${link('officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('worksheet', 'one.xml')}</Relationships>`,
    'xl/one.xml': `${prolog}<worksheet><sheetData>${rows}</sheetData></worksheet>`,
  });
}

/** A row of a sheet. Text goes in as it is, so it may hold entities. */
export function rowXml(...cells) {
  const xmlOf = (cell) =>
    typeof cell === 'number' ? `<c><v>${cell}</v></c>` : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  return `<row>${cells.map(xmlOf).join('')}</row>`;
}
