// The readers and the library speak of items, edges and floors. This says it in a planner's words.
import { AllotError, type Note } from 'allot';
import { type Finding, ReadError } from 'allot/io';
import { spell } from '../model/controls.js';
import type { Remark } from '../model/protocol.js';

/** A fault that is worded for the page already. */
export class Obstacle extends Error {
  constructor(readonly remark: Remark) {
    super(remark.text);
  }
}

/** Notes after which the plan may be wrong. */
const URGENT = ['total', 'decimal', 'formula', 'hidden-cells', 'guessed-role', 'label-column', 'term-column'];

const NO_CURVE =
  'To split a budget, the table must say how each channel’s return levels off. If two of its columns do, choose them ' +
  'below as “Max (return)” and “Half (units)”. If none do, start from the template.';
const NO_SHARE =
  'A share must be from 0 to 100%. If these are prices, choose their column below as “Price”. If they are numbers of ' +
  'people, add a row or a column named “Size” with the size of each audience. Or fill in “Multiply shares by” below.';

const GLOSSARY: [RegExp, string][] = [
  [/\bis part of the vector\b/, 'is used as a measure'],
  [/\bis a target\b/, 'is read as an audience'],
  [/\bthe id\b/, 'the name'],
  [/\bfloors\b/, 'minimums'],
  [/\bis at its cap\b/, 'is at its maximum'],
  [/\b(every|no|an|its) item(s?)\b/g, '$1 line$2'],
  [/\ban line\b/, 'a line'],
];

/** Quoted parts are the user's own words, and stay. */
const plainly = (text: string): string =>
  text
    .split(/("(?:[^"\\]|\\.)*"|“[^”]*”)/)
    .map((part, at) => (at % 2 ? part : GLOSSARY.reduce((words, [from, to]) => words.replace(from, to), part)))
    .join('');

const sentence = (text: string): string => `${text[0].toUpperCase()}${text.slice(1)}.`;

/** Amounts get their commas. */
const grouped = (text: string): string =>
  text.replace(/"(?:[^"\\]|\\.)*"|[\d.]{4,}/g, (word) => (word[0] === '"' ? word : Number(word).toLocaleString('en')));

export function remarkOf({ code, message, remedies }: Finding): Remark {
  return { text: plainly(message), remedies, urgent: URGENT.includes(code) };
}

export function remarksOf(notes: Note[]): Remark[] {
  return notes.flatMap(({ code, message }) => {
    if (code === 'budget-left') {
      return { text: `Some of the budget is left over: ${plainly(message.replace(/^.*?: /, ''))}.`, urgent: true };
    }
    return code === 'equal-rows'
      ? { text: sentence(message.replace(/;.*/, '').replace('items', 'rows')), urgent: true }
      : [];
  });
}

function explainReading({ code, message, problem, remedies }: ReadError): Remark {
  if (code === 'no-curve') return { text: NO_CURVE };
  if (code === 'not-a-probability') {
    const got = /got ([^;]*)/.exec(problem)?.[1];
    return { text: `${message.slice(0, -problem.length)}${got} is no share. ${NO_SHARE}` };
  }
  const skips = message.includes(spell('onBadRow')) ? [{ skipBadRows: true }] : [];
  return { text: plainly(message), remedies: [...remedies, ...skips] };
}

export function explain(error: unknown, problem?: { locate(position: number, column?: number): string }): Remark {
  if (error instanceof Obstacle) return error.remark;
  if (error instanceof ReadError) return explainReading(error);
  if (error instanceof DOMException && /^(Not(Readable|Found)|Abort)Error$/.test(error.name)) {
    return { text: 'The file has changed or moved since it was opened. Open it again.' };
  }
  if (!(error instanceof AllotError)) return { text: error instanceof Error ? error.message : String(error) };
  if (error.code === 'infeasible') {
    return { text: `${sentence(grouped(plainly(error.message)))} Change the budget, or “Prices and limits”.` };
  }
  if (error.position === undefined || !problem) return { text: error.message };
  return { text: `${problem.locate(error.position, error.column)}: ${error.message.replace(/^item \d+: /, '')}` };
}
