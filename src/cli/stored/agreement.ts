// Whether a stored run was made with the flags of this one. The library compares all that it can see.
import { AllotError } from '../../index.js';
import { FLAGS } from '../flags/flags.js';
import { flagForLibrary, spellFlag } from '../flags/spelling.js';
import type { ObjectiveName } from '../flags/subcommands.js';
import type { Job } from '../job/job.js';
import { defaultCapOf } from '../job/objectives.js';
import { sha256 } from './stored.js';

/** What shapes a result, by the names of the flags. The contents of a file are replaced by their hash. */
export type Choices = Record<string, unknown>;

export function choicesOf({ problem, reading, tables = [] }: Job): Choices {
  const choices: Choices = { objective: problem.objective, terms: problem.terms, columns: reading.columns };
  for (const [name, { to, option = name }] of Object.entries(FLAGS)) {
    if (to === 'command') continue;
    const value = Reflect.get(to === 'reading' ? reading : problem, option);
    if (value !== undefined) choices[name] = to === 'file' ? sha256(JSON.stringify(value)) : value;
  }
  for (const { flag, hash } of tables) choices[flag] = hash;
  if (problem.referenceWeights) choices.weights = sha256(JSON.stringify(problem.referenceWeights));
  // A finished run may go on with more of them.
  return { ...choices, passes: undefined };
}

/**
 * Leaves out what was given and would have held anyway. --cap at its default still bounds a cap column, so it goes
 * only if no item has had a larger cap of its own.
 */
export function withoutDefaults(choices: Choices, hadLargerCap: boolean): Choices {
  const cap = defaultCapOf({ objective: choices.objective as ObjectiveName });
  const impliedCap = Number.isFinite(cap) ? (hadLargerCap ? undefined : cap) : 'inf';
  const isImplied = (name: string, value: unknown): boolean =>
    (typeof value === 'string' ? value.toLowerCase() : value) === (name === 'cap' ? impliedCap : FLAGS[name]?.implied);
  return Object.fromEntries(Object.entries(choices).filter(([name, value]) => !isImplied(name, value)));
}

function differingNames(stored: Choices, given: Choices): string[] {
  const names = new Set(['objective', ...Object.keys(stored), ...Object.keys(given)]);
  return [...names].filter((name) => JSON.stringify(stored[name]) !== JSON.stringify(given[name]));
}

/** The first choice that differs and that the library cannot see, as "--cap 5, not --cap 6". */
export function hiddenDifference(stored: Choices, given: Choices): string | undefined {
  const isHidden = (name: string): boolean =>
    !FLAGS[name] || FLAGS[name].to === 'reading' || !!FLAGS[name].hiddenFromLibrary;
  const name = differingNames(stored, given).find(isHidden);
  return name && contrast(name, stored, given);
}

/** The same words for the option over which the library refused a snapshot. Undefined for any other error. */
export function refusedDifference(error: unknown, stored: Choices, given: Choices): string | undefined {
  if (!(error instanceof AllotError) || error.code !== 'snapshot' || error.option === undefined) return undefined;
  const names = differingNames(stored, given);
  const flag = flagForLibrary(error.option);
  const name = names.find((one) => one === flag) ?? names[0];
  return name && contrast(name, stored, given);
}

function listTerms({ terms }: Choices): string {
  return Array.isArray(terms) ? `each item's ${terms.join(' and ')}` : 'no cost, min, group or score';
}

function contrast(name: string, stored: Choices, given: Choices): string {
  if (name === 'objective') return `the objective ${stored[name]}, not ${given[name]}`;
  if (name === 'columns') return 'other columns, or columns in another order';
  if (name === 'terms') return `${listTerms(stored)}, not ${listTerms(given)}`;
  if (name === 'reference') return 'other reference rows';
  const flag = spellFlag(name);
  const isFile = FLAGS[name].to === 'file';
  if (isFile && name in stored && name in given) return `other ${flag}`;
  const hasDefault = !isFile && (FLAGS[name].usage.includes('<') || name === 'header');
  const spell = (value: unknown): string => {
    if (value === undefined) return hasDefault ? `the default for ${flag}` : `no ${flag}`;
    return isFile ? flag : spellFlag(name, value);
  };
  return `${spell(stored[name])}, not ${spell(given[name])}`;
}
