// An item's time, as milliseconds since 1970.

import { rowFault } from '../faults.js';
import { quote } from '../wording.js';
import type { Noter } from './columns.js';

const NUMBER = /^-?\d+([.,]\d+)?(e\+?\d+)?$/i;
const DATE =
  /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[T ](\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)?)? ?(Z|UTC|[-+]\d\d(?::?\d\d)?)?$/i;

/** Each unit's numbers since 1970 stay below its bound until the year 5138, and have been above the last one's since 1973. */
const UNITS = [
  { name: 'seconds', below: 1e11, ms: 1000 },
  { name: 'milliseconds', below: 1e14, ms: 1 },
  { name: 'microseconds', below: 1e17, ms: 1e-3 },
  { name: 'nanoseconds', below: Number.POSITIVE_INFINITY, ms: 1e-6 },
];

const numberOf = (text: string): number => Number(text.replace(',', '.'));
const unitOf = (text: string): (typeof UNITS)[number] | undefined =>
  NUMBER.test(text) ? UNITS.find(({ below }) => Math.abs(numberOf(text)) < below) : undefined;

export function parseTime(cell: string, column: string | number): number {
  const text = cell.trim();
  const unit = unitOf(text);
  const time = unit ? numberOf(text) * unit.ms : parseDate(text);
  if (Number.isFinite(time)) return time;
  const cause = `a time must be like 2025-01-31 14:05:00, or seconds since 1970, got ${quote(text)}`;
  throw rowFault('bad-term', cause, column);
}

/** `Date.parse` would take 01/02/2025, "row 7" and February 30, and use this machine's zone. */
function parseDate(text: string): number {
  const [, year, month, day, hour = '0', minute = '00', second = '00', fraction = '0', zone = 'Z'] =
    DATE.exec(text) ?? [];
  const offset = /\d/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}` : 'Z';
  const date = `${year}-${month}-${day}`;
  if (new Date(date).getUTCDate() !== Number(day)) return Number.NaN;
  return Date.parse(`${date}T${hour.padStart(2, '0')}:${minute}:${second}${offset}`) + 1000 * numberOf(fraction);
}

export function noteTimeUnit(column: string | number, [first = '']: string[], note: Noter): void {
  const unit = unitOf(first.trim());
  // From 1982 to 2064.
  const days =
    Math.abs(numberOf(first) - 45_000) < 15_000 ? "; if they are a spreadsheet's days, format them as dates" : '';
  if (unit) note('time-unit', `the times in ${quote(column)} were read as ${unit.name}, going by their size${days}`);
}
