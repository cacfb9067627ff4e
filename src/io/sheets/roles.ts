// What a column of a sheet can be, and the names that say so. A name that is not here gets a question, never a guess.

/** Each role, in the words that stand beside a plan. */
export const ROLES = {
  name: 'the name',
  group: 'the group',
  period: 'the week or other period',
  price: 'the price of one unit',
  'min-spend': 'the least to spend',
  'max-spend': 'the most to spend',
  'min-units': 'the fewest units',
  'max-units': 'the most units',
  'current-spend': 'the current spend',
  'min-of-current': 'the least, as a share of current spend',
  'max-of-current': 'the most, as a share of current spend',
  use: 'what one unit uses of a resource',
  'carry-over': 'the share of spend that carries over to the next period',
  'max-return': 'the return at saturation',
  'half-spend': 'the spend at half saturation',
  'half-units': 'the units at half saturation',
  shape: 'the shape of the curve',
  spend: 'a spend',
  units: 'a number of units',
  return: 'the return on it',
  'return-at-spend': 'the return at the spend in the heading',
  'return-at-units': 'the return at the units in the heading',
  audience: 'the audience',
  share: 'the share that one unit reaches (0.12 or 12%)',
  percent: 'the percentage that one unit reaches (12)',
  people: 'the people whom one unit reaches',
  size: 'the size of the audience',
  measure: 'a measure',
  ignore: 'set aside',
} as const;

export type Role = keyof typeof ROLES;
export type SheetObjective = 'curves' | 'reach' | 'facility' | 'diversity' | 'features' | 'design';

/** The roles that give one number for each line of the plan. */
export const TERMS = [
  ...(['price', 'min-spend', 'max-spend', 'min-units', 'max-units'] as const),
  ...(['current-spend', 'min-of-current', 'max-of-current'] as const),
];
export type Term = (typeof TERMS)[number];

/** The ways to state a curve. A sheet uses one. */
export const CURVE_FORMS: Role[][] = [
  ['max-return', 'half-spend', 'half-units', 'shape'],
  ['return-at-spend', 'return-at-units'],
  ['spend', 'units', 'return'],
];
export const REACHES: Role[] = ['share', 'percent', 'people'];
export const IN_WORDS: Role[] = ['name', 'group', 'period', 'audience', 'ignore'];

export const isInMoney = (role: Role): boolean => role.endsWith('spend');
export const isInUnits = (role: Role): boolean => role.endsWith('units');

export function rolesFor(objective: SheetObjective): Role[] {
  const own = { curves: [...CURVE_FORMS.flat(), 'period', 'carry-over'], reach: ['audience', ...REACHES, 'size'] }[
    objective as string
  ] ?? ['measure'];
  const terms = TERMS.filter((term) => own[0] !== 'measure' || !term.includes('current'));
  return ['name', 'group', ...(own as Role[]), ...terms, 'use', 'ignore'];
}

const PRICE = 'price|cost|preis|kosten|prix|cout|precio|coste';
const UNITS = 'units?|spots?|insertions?|weeks|runs|grps?|einheit(en)?|unites?|unidad(es)?';
const SPEND = 'spend|investment|ausgaben|depenses?|gasto|inversion';
const RETURN = 'revenue|sales|profit|umsatz|ventes|ventas|ingresos|return|response|conversions|leads|orders|installs';
const MAX = 'max(imum|imal(er?)?|imo)?';
const LEAST = 'min(imum|imo)?|committed|booked|floor';
const HALF = 'half( ?sat(uration)?)?( point)?|halbsattigung|demi saturation|ec50';

/** In either order: "max spots", "spots max". */
const paired = (first: string, second: string): string => `(${first}) (${second})|(${second}) (${first})`;

/** Whole names, as `wordsOf` gives them. One with several roles is certain only if the sheet rules out all but one. */
const NAMES: [pattern: string, ...roles: Role[]][] = [
  ['id|name|channel( name)?|medi(a|um)|item|tactic|trial|kanal|canal', 'name'],
  ['((channel|media) )?(group|category|type)|gruppe|groupe|grupo', 'group'],
  ['date|day|week|month|quarter|period', 'period'],
  ['audience|segment|target', 'audience'],
  ['notes?|comments?|remarks?|description', 'ignore'],
  [
    `(net )?(price|preis|prix|precio|(${UNITS}) (${PRICE})|(${PRICE}) ((per|pro|par|por) (${UNITS})|unitaire))`,
    'price',
  ],
  ['(net )?cost', 'price', 'spend', 'ignore'],
  [paired(LEAST, `${SPEND}|budget`), 'min-spend'],
  [paired(LEAST, UNITS), 'min-units'],
  [LEAST, 'min-spend', 'min-units'],
  [paired(`${MAX}|cap|limit`, `${SPEND}|budget`), 'max-spend'],
  [paired(`${MAX}|cap|limit|available`, UNITS), 'max-units'],
  ['cap|limit', 'max-spend', 'max-units'],
  [`current (${SPEND}|budget)`, 'current-spend'],
  [paired(`${MAX}|saturation`, RETURN), 'max-return'],
  [MAX, 'max-return', 'max-spend', 'max-units'],
  [paired(HALF, SPEND), 'half-spend'],
  [paired(HALF, UNITS), 'half-units'],
  [HALF, 'half-spend', 'half-units'],
  ['shape', 'shape'],
  [SPEND, 'spend'],
  [RETURN, 'return'],
  ['share( reached)?|probability', 'share'],
  ['((audience|segment) )?(size|population|universe)', 'size'],
];
const PATTERNS = NAMES.map(([pattern, ...roles]) => ({ pattern: new RegExp(`^(${pattern})$`), roles }));

export const rolesNamed = (words: string): Role[] => PATTERNS.find(({ pattern }) => pattern.test(words))?.roles ?? [];
