// The flags of "allot plan". Each is an option of `readSheet` or `planSheet`, or one that the other subcommands have too.

import { InvalidArgumentError } from 'commander';
import { type Edit, ROLES, type StatedLimit } from '../../io/index.js';
import * as value from './flag-values.js';
import { money } from './flag-values.js';
import { FLAGS, type Flag, type Sections } from './flags.js';
import { spellFlag, spellReadOption } from './spelling.js';
import { OBJECTIVES } from './subcommands.js';

function capOf(text: string): number {
  const cap = value.cap(text);
  return cap === 'inf' ? Number.POSITIVE_INFINITY : cap;
}

/** 70% or 0.7. A bare 70 would be seventy times the current spend. */
function share(text: string): number {
  if (text.endsWith('%')) return value.notNegative(text.slice(0, -1)) / 100;
  return value.number('a share such as 70% or 0.7', (given) => given >= 0 && given <= 10)(text);
}

function role(text: string): [string, string] {
  const [, column, word] = /^(.*)=([^=]*)$/s.exec(text) ?? [];
  if (Object.hasOwn(ROLES, word)) return [column, word];
  throw new InvalidArgumentError(`It must be COLUMN=ROLE, and the roles are ${Object.keys(ROLES).join(', ')}.`);
}

const TERMS = 'price|min-spend|max-spend|min-units|max-units|current-spend|group|group-min|group-max|size';

function edit(text: string): Edit {
  const [, name, term, given] = new RegExp(`^(.*):(${TERMS})=(.*)$`, 's').exec(text) ?? [];
  if (!term)
    throw new InvalidArgumentError(`It must be NAME:TERM=VALUE, and the terms are ${TERMS.replaceAll('|', ', ')}.`);
  const stated = given === '' ? null : term === 'group' ? given.normalize() : money(given).amount;
  if (term === 'price' && stated === 0) throw new InvalidArgumentError('A price must be above 0.');
  return [name.normalize(), term as Edit[1], stated];
}

const flag = (usage: string, help: string, parse?: Flag['parse']): Flag => ({ usage, help, to: 'command', parse });
const listFlag = (option: string, ...rest: Parameters<typeof flag>): Flag => ({
  ...flag(...rest),
  option,
  repeats: true,
});
const shared = (...names: string[]): Record<string, Flag> =>
  Object.fromEntries(names.map((name) => [name, FLAGS[name]]));

/** Under the headings of --help. */
export const PLAN_SECTIONS: Sections = {
  Plan: {
    budget: flag('-b, --budget <amount>', "such as '$90,000' or 90k (default: the current spend)", money),
    minOfCurrent: flag(
      '--min-of-current <share>',
      'the least for each channel, such as 70% of its current spend',
      share,
    ),
    maxOfCurrent: flag('--max-of-current <share>', 'the most for each channel, such as 130%', share),
    ...shared('minAverageRate', 'limit', 'onePer', 'limits'),
    price: flag('--price <amount>', 'of one unit, where the sheet has none', value.positiveAmount),
    cap: flag('-c, --cap <units>', 'most units of one item, or inf', capOf),
    set: listFlag('edits', '--set <name:term=value>', "change a cell, such as 'TV:max-spend=300k'", edit),
    noise: flag('--noise <variance>', 'of one result, for design (default: 1)', value.positive),
  },
  'Answers to questions': {
    role: listFlag('roles', '--role <column=role>', "what a column is; '*' is all whose names say nothing", role),
    objective: { ...flag('--objective <name>', 'default: as the sheet suggests'), choices: OBJECTIVES },
    skipRow: listFlag('skipRows', '--skip-row <name>', 'leave out the rows that have this name or word'),
    keepRow: listFlag('keepRows', '--keep-row <name>', 'this row is no total or repeat'),
    amountsIn: flag('--amounts-in <factor>', "1000 if the sheet's spend is in thousands", value.positive),
    periods: flag('--periods <count>', 'how many weeks or other periods the budget is for', value.positive),
    doubling: flag('--doubling <share>', 'for past results: how much more twice the spend brings', (text) =>
      value.number('above 0 and below 100%', (given) => given > 0 && given < 1)(`${share(text)}`),
    ),
    scale: flag('--scale <factor>', 'multiplies each share', value.positive),
    noRescale: { ...flag('--no-rescale', 'use measures as they are'), option: 'rescale' },
  },
  'Input (the layout is detected; these settle what is not)': shared(
    ...['skipBadRows', 'header', 'noHeader', 'skipLines', 'delimiter', 'decimal', 'comments', 'quotes', 'noQuotes'],
    ...['encoding', 'sheet', 'orient', 'inputFormat'],
  ),
  Output: {
    format: {
      ...flag('-f, --format <format>', 'default: table, or as --output suggests'),
      choices: ['table', 'csv', 'json', 'xlsx'],
    },
    ...shared('output'),
  },
};

const OWN = { ...PLAN_SECTIONS.Plan, ...PLAN_SECTIONS['Answers to questions'] };

/** The flags' values, under the names of the options. */
export function planOptionsOf(flags: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(flags).map(([name, given]) => [OWN[name]?.option ?? name, given]));
}

export function spellPlanOption(option: string, given?: unknown): string {
  // The only limit that advice gives whole is one unit of each group.
  if (option === 'limits') return given ? spellFlag('onePer', (given as StatedLimit[])[0].per) : 'a limit';
  const name = Object.keys(OWN).find((one) => (OWN[one].option ?? one) === option);
  return name === undefined ? spellReadOption(option, given) : spellFlag(name, given, OWN[name]);
}
