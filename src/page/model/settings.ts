// All that a plan depends on. The worker solves it, and the copied command restates it.
import type { Edit, PlanOptions, Remedy, SheetOptions, StatedLimit } from 'allot/io';

export type QuestionName = 'split' | 'reach' | 'subset' | 'experiments';
export type Reading = Omit<SheetOptions, 'spell' | 'onBadRow'> & { skipBadRows?: boolean };

/** Changes the settings as a remedy says, and plans again. */
export type Follow = (remedy: Remedy) => void;

export interface Settings {
  file: File;
  reading: Reading;
  /** With no budget, the worker chooses one. */
  terms: Omit<PlanOptions, 'spell'>;
}

/** Each gives another table, for whose columns and rows the earlier answers do not hold. */
const OTHER_TABLE = ['sheet', 'header', 'skipLines', 'delimiter', 'orient', 'objective'];

/** A list in a remedy adds to the one that is there, and replaces what that says of the same column. */
export function follow({ reading, terms }: Settings, { price, ...remedy }: Remedy): void {
  if (typeof price === 'number') terms.price = price;
  if (Object.keys(remedy).some((option) => OTHER_TABLE.includes(option))) {
    Object.assign(reading, { roles: undefined, skipRows: undefined, keepRows: undefined, limits: undefined });
  }
  // A limit would outlive the field that it was typed in.
  for (const [column, role] of (remedy.roles ?? []) as NonNullable<Reading['roles']>) {
    const holds = ({ use, per }: StatedLimit): boolean =>
      (use !== `${column}` || role === 'use') && (per !== `${column}` || role === 'group');
    reading.limits = reading.limits?.filter(holds);
  }
  const keyOf = (entry: unknown): unknown => [entry].flat()[0];
  for (const [option, value] of Object.entries(remedy)) {
    const earlier: unknown[] = Reflect.get(reading, option) ?? [];
    const isKept = (entry: unknown): boolean => !value || !(value as unknown[]).map(keyOf).includes(keyOf(entry));
    Reflect.set(reading, option, Array.isArray(value) ? [...earlier.filter(isKept), ...value] : value);
  }
}

export function edit({ terms }: Settings, ...[name, term, value]: Edit): void {
  terms.edits = [...(terms.edits ?? []).filter((one) => one[0] !== name || one[1] !== term), [name, term, value]];
}

/** What a limit bounds. */
export type Sum = Omit<StatedLimit, 'min' | 'max'>;

export function limitOn({ reading }: Settings, { use, per, group }: Sum): StatedLimit | undefined {
  return reading.limits?.find((limit) => limit.use === use && limit.per === per && limit.group === group);
}

export function setLimit(settings: Settings, sum: Sum, side: 'min' | 'max', amount: number | undefined): void {
  const before = limitOn(settings, sum);
  const limits = [
    ...(settings.reading.limits ?? []).filter((one) => one !== before),
    { ...sum, ...before, [side]: amount },
  ];
  settings.reading.limits = limits.filter(({ min, max }) => (min ?? max) !== undefined);
}
