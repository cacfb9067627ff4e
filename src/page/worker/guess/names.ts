// What planners call their columns.
import type { ColumnRole } from '../../model/settings.js';

/**
 * An `aside` is about a row, but no part of a plan. A `figure`, such as a fee, is no audience and no return, but may be a
 * measure. A `serial` only numbers the rows.
 */
export type Role = ColumnRole | 'size' | 'aside' | 'figure' | 'serial';

const PRICE = 'price|cost|preis|kosten|prix|cout|tarif|precio|coste?';
const PAID = 'net|netto|negotiated|agreed';
const KIND_OF_PRICE = `${PAID}|gross|brutto|list|avg|average`;
const UNITS = 'units?|spots?|insertions?|weeks?|runs?|trials?|grps?|einheit(en)?|unites?|unidad(es)?';
const SPEND = 'spend|budget|invest|ausgaben|d[eé]pense|gasto|inversi[oó]n';
const EARNED = 'revenue|sales|profit|umsatz|ventes|ventas|ingresos';
const RETURN = `${EARNED}|return|response|conversions|leads|outcome|orders|sign-?ups|installs`;
const MAX = 'max(imum|imal(er?)?|imo)?';
const MIN = 'min(imum|imo)?';

const whole = (...patterns: string[]): RegExp => new RegExp(`^(${patterns.join('|')})$`);
/** In either order: "max spots", "spots max". */
const paired = (first: string, second: string): string => `(${first}) (${second})|(${second}) (${first})`;

/** Whole names, in lower case, without accents and without what follows in brackets. */
const ROLES: [Role, RegExp][] = [
  [
    'costColumn',
    whole(
      `((${KIND_OF_PRICE}) ?)?((${UNITS}) )?(${PRICE})(( (per|of an?|pro|je|par|por) | ?/ ?)(${UNITS})| unitaire| unitario)?`,
      `rate ?card|(${KIND_OF_PRICE}|spot|unit) rate`,
    ),
  ],
  ['minColumn', whole(MIN, 'floor|committed|booked', paired(`${MIN}|committed|booked`, `${UNITS}|${SPEND}`))],
  ['capColumn', whole('cap|limit|available|inventory', paired(`${MAX}|cap|limit|available`, `${UNITS}|${SPEND}`))],
  ['groupColumn', whole('((channel|media) )?(group|category|type)|gruppe|groupe|grupo|[ck]ategori[ea]')],
  ['maxColumn', whole(MAX, 'saturation|ceiling|sattigung', paired(MAX, RETURN))],
  ['halfColumn', whole('(half|halb|demi).*|mitad|ec50|midpoint')],
  ['shapeColumn', whole('shape|slope|steepness')],
  ['size', whole('((audience|segment) )?(size|population|universe)')],
  [
    'aside',
    whole('notes?|comments?|remarks?|description|owner|status|date|updated|cp[mptac]|(grand )?total|all adults'),
  ],
  ['figure', whole('(.* )?(fees?|commission|discount|vat|tax|ctr|viewability)( ?%| rate)?')],
  ['serial', whole('#|no|nr|number|row|run|trial|index|.*\\bid')],
];

export const MONEY = new RegExp(`${SPEND}|[$€£¥]`, 'i');
export const NAMES_UNITS = new RegExp(`\\b(${UNITS})\\b`, 'i');
/** Among several prices. */
export const WHAT_IS_PAID = new RegExp(`^(${PAID})`, 'i');
export const EARNINGS = new RegExp(EARNED, 'i');
export const RETURNS = new RegExp(RETURN, 'i');
export const RATE = /\b(per|rate|ratio|share|on)\b|[%/]/i;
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
    .normalize('NFD')
    .replace(/[([].*|[$€£¥.]|\p{M}/gu, '')
    .replace(/[_\s]+/g, ' ')
    .trim();
  return ROLES.find(([, pattern]) => pattern.test(words))?.[0];
}
