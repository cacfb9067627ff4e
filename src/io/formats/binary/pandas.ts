// What pandas stores of a data frame beside its columns: https://pandas.pydata.org/docs/development/developer.html
import { DAY_SECONDS, dayText, momentText } from './values.js';

export interface Frame {
  /** The columns that hold the index. */
  index: string[];
  /** An evenly spaced index, which no column holds. The default one, 0, 1, 2 with no name, says nothing and is left out. */
  range?: { name: string; start: number; step: number; rows: number };
  /** The frequency of each column of periods, such as `M` or `W-SUN`. */
  periods: Map<string, string>;
}

interface Stored {
  index_columns: (string | { name: unknown; start: number; stop: number; step: number })[];
  columns?: { field_name: string; numpy_type: string }[];
}

export function frameOf(text: string | undefined): Frame {
  try {
    const { index_columns: levels, columns = [] }: Stored = JSON.parse(text ?? '');
    const frame: Frame = { index: levels.filter((level) => typeof level === 'string'), periods: new Map() };
    for (const { field_name: name, numpy_type: type } of columns) {
      const frequency = /^period\[\d*(.+)\]$/.exec(type)?.[1];
      if (frequency) frame.periods.set(name, frequency);
    }
    if (typeof levels[0] !== 'object') return frame;
    const { name, start, stop, step } = levels[0];
    const isDefault = name === null && start === 0 && step === 1;
    if (isDefault || ![start, stop, step].every(Number.isSafeInteger)) return frame;
    return { ...frame, range: { name: `${name ?? ''}`, start, step, rows: Math.ceil((stop - start) / step) } };
  } catch {
    return { index: ['__index_level_0__'], periods: new Map() };
  }
}

const WEEKDAYS = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];
const SECONDS: Record<string, number | undefined> = { D: DAY_SECONDS, h: 3600, H: 3600, min: 60, T: 60, s: 1, S: 1 };

/** A period is stored as its number from 1970. Years, quarters, months, weeks and days are written as pandas prints them. */
export function periodText(ordinal: number | string, frequency: string): string {
  const [unit, anchor = 'SUN'] = frequency.split('-');
  const count = Number(ordinal);
  const year = (parts: number): number => 1970 + Math.floor(count / parts);
  const part = (parts: number): number => count - Math.floor(count / parts) * parts + 1;
  if (unit === 'Y' || unit === 'A') return `${year(1)}`;
  if (unit === 'Q') return `${year(4)}Q${part(4)}`;
  if (unit === 'M') return `${year(12)}-${`${part(12)}`.padStart(2, '0')}`;
  if (unit === 'W') {
    const last = 7 * count - 4 + WEEKDAYS.indexOf(anchor);
    return `${dayText(last - 6)}/${dayText(last)}`;
  }
  const seconds = SECONDS[unit];
  return seconds && Number.isSafeInteger(count) ? momentText(count * seconds, 0) : `${ordinal} ${frequency} from 1970`;
}
