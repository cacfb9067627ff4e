// Changes to how a file is read, made so that no column ends up with two roles.
import type { ColumnUse, Remedy } from 'allot/io';
import { isRole } from '../../model/controls.js';
import { type ColumnRole, canIgnore, isSourceOption, type Settings } from '../../model/settings.js';

/** As the readers report each role. */
export const ROLE_NAMES: Record<ColumnRole, string> = {
  id: 'id',
  item: 'item',
  target: 'target',
  weight: 'weight',
  maxColumn: 'max',
  halfColumn: 'half',
  shapeColumn: 'shape',
  costColumn: 'cost',
  minColumn: 'min',
  capColumn: 'cap',
  groupColumn: 'group',
};

export const TERM_ROLES: ColumnRole[] = ['costColumn', 'minColumn', 'capColumn', 'groupColumn'];
const ROLES = Object.keys(ROLE_NAMES) as ColumnRole[];
const without = (list: number[] | undefined, column: number): number[] => (list ?? []).filter((one) => one !== column);

function release(settings: Settings, column: number): void {
  const { reading } = settings;
  for (const role of ROLES) if (reading[role] === column) reading[role] = undefined;
  if (settings.sizeColumn === column) settings.sizeColumn = undefined;
  reading.ignore = without(reading.ignore, column);
  reading.keep = without(reading.keep, column);
}

export function setUsed(settings: Settings, column: number, used: boolean): void {
  const { reading } = settings;
  const wasIgnored = reading.ignore?.includes(column);
  release(settings, column);
  if (!used && canIgnore(settings)) reading.ignore?.push(column);
  // The reader left it out of its own accord, as an index or a label.
  if (used && !wasIgnored && settings.objective !== 'reach') reading.keep?.push(column);
}

/** The column that had the role is left out, or the reader would find it again by its name. */
export function setRole(
  settings: Settings,
  role: ColumnRole | 'size',
  column: number | undefined,
  before?: number,
): void {
  if (before !== undefined) setUsed(settings, before, false);
  if (column === undefined) return;
  if (role === 'size') {
    setUsed(settings, column, false);
    settings.sizeColumn = column;
  } else {
    release(settings, column);
    settings.reading[role] = column;
    const isMoney = settings.moneyColumns?.includes(column);
    if (role === 'minColumn') settings.inMoney.min = isMoney;
    if (role === 'capColumn') settings.inMoney.cap = isMoney;
  }
}

export function setOption(settings: Settings, option: string, value: unknown): void {
  const { reading } = settings;
  if (isSourceOption(option)) Object.assign(settings.sourceOptions, { [option]: value });
  const drop = (...roles: ColumnRole[]): void => {
    for (const role of roles) reading[role] = undefined;
  };
  if (option === 'values' && value) drop('maxColumn', 'halfColumn', 'shapeColumn');
  if (option === 'wide') {
    // The column that labels the rows of a matrix goes on doing so.
    const label = reading.wide === 'items-in-columns' ? reading.target : reading.item;
    drop('item', 'target', 'weight');
    reading[value === 'items-in-columns' ? 'target' : 'item'] = label;
  }
  if (option === 'wide' && value === 'items-in-columns') {
    for (const term of TERM_ROLES) if (reading[term] !== undefined) setUsed(settings, reading[term], false);
  }
  if (option === 'wide' && value === undefined) reading.ignore = undefined;
  if (option === 'scale') reading.probability = undefined;
  if (option === 'probability') Object.assign(reading, { scale: undefined, weight: undefined });
  Object.assign(reading, { [option]: value });
}

export function follow(settings: Settings, remedy: Remedy, columns: ColumnUse[]): void {
  const numberOf = (column: unknown): number =>
    columns.find(({ name }) => name?.toLowerCase() === `${column}`.toLowerCase() && typeof column === 'string')
      ?.number ?? Number(column);
  for (const [option, value] of Object.entries(remedy)) {
    if (isRole(option))
      setRole(settings, option, numberOf(value), TERM_ROLES.includes(option) ? settings.reading[option] : undefined);
    else if (option !== 'ignore' && option !== 'keep') setOption(settings, option, value);
    else for (const column of [value].flat()) setUsed(settings, numberOf(column), option === 'keep');
  }
}
