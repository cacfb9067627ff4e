// What planners call their columns.
import type { ColumnRole } from '../../model/settings.js';

/** An `aside` is about a row, but no part of a plan. A `serial` only numbers the rows. */
export type Role = ColumnRole | 'size' | 'aside' | 'serial';

/** Whole names, in lower case and without what follows in brackets. */
const ROLES: [Role, RegExp][] = [
  [
    'costColumn',
    /^((unit|spot) )?(price|cost|preis|prix|precio)( (per|of an?) (unit|spot|insertion|week|run|trial))?$/,
  ],
  ['minColumn', /^(min(imum)?|floor|committed)( (units|spots|spend|budget))?$/],
  ['capColumn', /^(cap|limit|available|inventory|max(imum)? (units|spots|spend|budget)|spend (cap|limit))$/],
  ['groupColumn', /^((channel|media) )?(group|category|type)$/],
  ['maxColumn', /^(max(imum)?( (return|response|revenue|sales|conversions|leads))?|saturation|ceiling)$/],
  ['halfColumn', /^(half.*|ec50|midpoint)$/],
  ['shapeColumn', /^(shape|slope|steepness)$/],
  ['size', /^((audience|segment) )?(size|population|universe)$/],
  ['aside', /^(notes?|comments?|remarks?|description|owner|status|date|updated|cp[mptac]|(grand )?total|all adults)$/],
  ['serial', /^(#|no|nr|number|row|run|trial|index|.*\bid)$/],
];

export const MONEY = /spend|budget|invest|[$€£¥]/i;
export const RETURNS = /revenue|sales|return|response|conversions|leads|profit|outcome/i;
export const TOTAL = /^((grand|sub)[ -]?)?totals?:?$|\s(sub)?total$|^(gesamt|summe)$/i;
/** What stands above a column of names. */
export const LABEL = /^(|(channel|medi(a|um)|name|item|kanal|tactic|campaign|spend)\b.*)$/i;
export const CHANNELS =
  /channel|kanal|medi(a|um)|\btv\b|radio|print|social|search|video|display|outdoor|press|podcast|web|publication/i;
export const AUDIENCES =
  /audience|segment|people|person|demo|target|region|\bage|adult|wom[ae]n|student|parent|\d\d ?(-|–|to) ?\d\d|\d\d\+/i;

export function roleOf(name: string): Role | undefined {
  const words = name
    .toLowerCase()
    .replace(/\(.*|[$€£¥.]/g, '')
    .replace(/[_\s]+/g, ' ')
    .trim();
  return ROLES.find(([, pattern]) => pattern.test(words))?.[0];
}
