import { fileFault } from '../faults.js';
import { fold } from '../rows/columns.js';
import type { Column } from '../types.js';
import { quote, quoteAll } from '../wording.js';

/** The position of the sheet or array that the option `sheet` asks for. As with columns, a name wins over a number. */
export function chooseByName(names: string[], wanted: Column, noun: 'sheet' | 'array'): number {
  if (typeof wanted === 'string') {
    const at = names.includes(wanted) ? names.indexOf(wanted) : names.map(fold).indexOf(fold(wanted));
    if (at >= 0) return at;
  }
  const number = /^\d+$/.test(`${wanted}`) ? Number(wanted) : 0;
  if (number >= 1 && number <= names.length) return number - 1;
  const cause = `asks for ${quote(wanted)}, but the ${noun}s are ${quoteAll(names)}`;
  throw fileFault('sheet', (use) => `${use('sheet')} ${cause}`);
}
