// The plan as a file, and as the command that gives it again.
import { type Worksheet as Sheet, toCsv, toXlsx } from 'allot/io';
import { commandOf, fileNameOf } from '../../model/command.js';
import type { Listing, Plan, Point } from '../../model/protocol.js';
import { QUESTIONS } from '../../model/questions.js';
import type { Settings } from '../../model/settings.js';
import { button, byId, element, save, setText } from '../dom.js';
import { percent } from '../format.js';

export interface Answer {
  settings: Settings;
  listing: Listing;
  plan: Plan;
  otherBudgets: Point[];
}

let answer: Answer | undefined;

function planSheet({ settings, plan: { lines, priced, inPercent } }: Answer): Sheet {
  const { item, gain } = QUESTIONS[settings.question];
  const grouped = lines.some(({ group }) => group !== undefined);
  const stated = <Cell>(...[name, group, count, spent, value]: Cell[]): Cell[] => [
    name,
    ...(grouped ? [group] : []),
    count,
    ...(priced ? [spent] : []),
    value,
  ];
  return {
    name: 'Plan',
    header: stated(item, 'Group', 'Units', 'Spend', inPercent ? `${gain} (%)` : gain),
    rows: lines.map((line) => stated<unknown>(line.name, line.group, line.count, line.spent, line.gain)),
  };
}

function workbookOf(whole: Answer): Sheet[] {
  const { settings, plan, otherBudgets } = whole;
  const value = `${QUESTIONS[settings.question].value}${plan.inPercent ? ' (%)' : ''}`;
  const summary = [
    ['Budget', plan.budget],
    ['Spent', plan.spent],
    [value, plan.value],
    ['Proven share of the best possible', plan.proven === null ? 'No proof' : percent(plan.proven)],
  ];
  const points = [...otherBudgets, { x: plan.budget, y: plan.value }].sort((a, b) => a.x - b.x);
  return [
    planSheet(whole),
    { name: 'Summary', header: ['Data', settings.source.name], rows: summary },
    { name: 'Other budgets', header: ['Budget', value], rows: points.map(({ x, y }) => [x, y]) },
  ];
}

async function copyCommand({ settings, listing }: Answer): Promise<void> {
  const { file } = settings;
  const { text, tables } = commandOf(settings, listing);
  const saveTable = async (table: Sheet): Promise<void> => save(fileNameOf(table.name), await toXlsx([table]));
  // A line would otherwise break at the dashes of a flag.
  byId('command').replaceChildren(...text.split(/( )/).map((word) => (word[0] === '-' ? element('span', word) : word)));
  byId('command-files').replaceChildren(
    button(file.name, () => save(file.name, file)),
    ...tables.map((table) => button(fileNameOf(table.name), () => saveTable(table))),
  );
  byId('command-box').hidden = false;
  try {
    await navigator.clipboard.writeText(text);
    setText('copied', 'Copied. In a terminal, this gives the same plan:');
  } catch {
    getSelection()?.selectAllChildren(byId('command'));
    setText('copied', 'The browser would not copy it, so copy it from here. In a terminal, it gives the same plan:');
  }
}

const ACTIONS: Record<string, (answer: Answer) => unknown> = {
  // Without the byte-order mark, Excel garbles names such as "Télévision".
  'download-csv': (whole) => save('plan.csv', `\ufeff${toCsv(planSheet(whole))}`),
  'download-xlsx': async (whole) => save('plan.xlsx', await toXlsx(workbookOf(whole))),
  'copy-command': copyCommand,
};

/** Undefined while the plan on show is not that of the settings. */
export function offerExports(latest: Answer | undefined): void {
  answer = latest;
  for (const id of Object.keys(ACTIONS)) byId<HTMLButtonElement>(id).disabled = !answer;
  byId('command-box').hidden = true;
}

for (const [id, act] of Object.entries(ACTIONS)) byId(id).addEventListener('click', () => answer && act(answer));
