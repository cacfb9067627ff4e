// The names of items and targets in an edge list, which decide what is one thing and what is two.

import type { Columns } from '../../rows/columns.js';
import { quote } from '../../wording.js';

const SAVED_FLOAT = /^\d\.\d{6,}e\+\d\d$/;
const NO_NAMES = new Set(['NA', 'NaN', 'nan', 'NULL', 'null', 'None', '\\N', '#N/A', '<NA>']);
/** Slips of typing are in small files. Among millions of generated ids, some differ only in case by design. */
const WATCHED_ROWS = 10_000;

/** Makes one name of the ways to write it. */
export function nameReader(columns: Columns, column: number): (text: string) => string {
  const { note } = columns;
  const label = quote(columns.label(column));
  const cells = columns.cells(column);
  // A data frame turns whole numbers into 1.0, 2.0 once one of them is missing.
  const floats = cells.filter((cell) => /^\d+\.0$/.test(cell));
  const mixesFloats =
    floats.length > 0 && floats.length < cells.length && cells.every((cell) => /^\d+(\.0)?$/.test(cell));
  if (mixesFloats) {
    const both = `${quote(floats[0])} and ${quote(floats[0].slice(0, -2))}`;
    note('float-ids', `in column ${label}, ${both} were taken as the same name`);
  }
  // NumPy saves every number of an array in one way, the ids too.
  if (cells.length > 0 && cells.every((cell) => SAVED_FLOAT.test(cell)))
    return (text) => (SAVED_FLOAT.test(text) && Number.isSafeInteger(Number(text)) ? `${Number(text)}` : text);
  let hasNoted = false;
  const watch = spellingWatch(columns, label);
  return (text) => {
    watch(text);
    if (!hasNoted && text.length <= 4 && NO_NAMES.has(text)) {
      hasNoted = true;
      const cause = `${quote(text)} in column ${label} was read as a name; if it means that there is none`;
      note('missing-name', (use) => `${cause}, empty those cells and use ${use('onBadRow')}`);
    }
    // An accent can be stored in two ways that look the same.
    return mixesFloats && text.endsWith('.0') ? text.slice(0, -2) : text.normalize();
  };
}

/** Notes the first two names that differ only in letter case, in the width of their letters or in a full stop. */
function spellingWatch({ note }: Columns, label: string): (text: string) => void {
  const spellings = new Map<string, string>();
  let rowsLeft = WATCHED_ROWS;
  return (text) => {
    if (rowsLeft === 0) return;
    rowsLeft--;
    const name = text.normalize();
    const key = name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/(?<=\p{L})\.$/u, '');
    const earlier = spellings.get(key) ?? name;
    spellings.set(key, earlier);
    if (earlier === name) return;
    rowsLeft = 0;
    const both = `${quote(earlier)} and ${quote(name)} in column ${label}`;
    note('two-spellings', `${both} were read as two names; if they are one, spell them alike`);
  };
}
