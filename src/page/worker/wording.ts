// What the reader and the library have to say, as the page shows it.
import { AllotError } from 'allot';
import { type Finding, ReadError } from 'allot/io';
import { capitalized, spell } from '../model/controls.js';
import type { Remark } from '../model/protocol.js';

/** Every other note may bear on the plan, and stands above it. */
const MINOR = ['title', 'baseline', 'row-role', 'replaced-limit'];

export function remarkOf({ code, place, problem, message, remedies }: Finding): Remark {
  const text = (place.line ?? place.column) === undefined ? capitalized(problem) : message;
  // Its buttons say the rest.
  if (code === 'unused-words')
    return { text: `${text.slice(0, text.lastIndexOf('; if some should'))}.`, remedies, urgent: true };
  return { text: `${text}.`, remedies, urgent: !MINOR.includes(code) };
}

function explainReading(error: ReadError): Remark {
  const { code, place, problem, message, remedies } = error;
  if (code === 'which-role' && remedies.length > 0) {
    const asked =
      place.column === undefined
        ? `${capitalized(problem.slice(0, problem.lastIndexOf('; say which: ')))}.`
        : `What is the column “${place.column}”?`;
    return { text: `${asked} Answer here, or above each marked column.`, remedies };
  }
  const skips = message.includes(spell('onBadRow')) ? [{ skipBadRows: true }] : [];
  return { ...remarkOf(error), remedies: [...remedies, ...skips] };
}

export function explain(error: unknown): Remark {
  if (error instanceof ReadError) return explainReading(error);
  if (error instanceof DOMException && /^(Not(Readable|Found)|Abort)Error$/.test(error.name)) {
    return { text: 'The file has changed or moved since it was opened. Open it again.' };
  }
  if (!(error instanceof AllotError) || error.code !== 'infeasible')
    return { text: error instanceof Error ? error.message : String(error) };
  // Amounts get their commas, and the user's own names stay.
  const text = error.message.replace(/"(?:[^"\\]|\\.)*"|[\d.]{4,}|floors/g, (word) =>
    word[0] === '"' ? word : word === 'floors' ? 'minimums' : Number(word).toLocaleString('en'),
  );
  return { text: `${capitalized(text)}. Change the budget, or “Prices and limits”.` };
}
