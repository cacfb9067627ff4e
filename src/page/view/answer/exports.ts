// The plan as a file, and as the command that gives it again.
import { type Worksheet as Sheet, toCsv, toXlsx } from 'allot/io';
import { commandOf } from '../../model/command.js';
import type { Plan, Point } from '../../model/protocol.js';
import { QUESTIONS, questionOf } from '../../model/questions.js';
import type { Settings } from '../../model/settings.js';
import { button, byId, element, save, setText } from '../dom.js';
import { percent } from '../format.js';

export interface Answer {
  settings: Settings;
  plan: Plan;
  otherBudgets: Point[];
}

let answer: Answer | undefined;

function planSheet({ settings, plan: { lines, inMoney, inPercent, periods = [] } }: Answer): Sheet {
  const { item, gain } = QUESTIONS[questionOf(settings.reading.objective)];
  const headings = {
    id: item,
    group: 'Group',
    count: 'Units',
    current: 'Current spend',
    spent: 'Spend',
    gain: inPercent ? `${gain} (%)` : gain,
  };
  const fields = (Object.keys(headings) as (keyof typeof headings)[]).filter(
    (field) => (inMoney || field !== 'spent') && lines.some((line) => line[field] !== undefined),
  );
  return {
    name: 'Plan',
    header: [...fields.map((field) => headings[field]), ...periods],
    rows: lines.map((line) => [
      ...fields.map((field) => line[field]),
      ...periods.map((_, at) => line.schedule?.[at] ?? 0),
    ]),
  };
}

function workbookOf(whole: Answer): Sheet[] {
  const { settings, plan, otherBudgets } = whole;
  const value = `${QUESTIONS[questionOf(settings.reading.objective)].value}${plan.inPercent ? ' (%)' : ''}`;
  const summary = [
    ['Budget', plan.budget],
    ['Spent', plan.spent],
    [value, plan.value],
    ['Proven share of the best possible', plan.proven === null ? 'No proof' : percent(plan.proven)],
    ...(plan.premise ? [['The proof holds', plan.premise]] : []),
    ...(plan.current ? [[`${value} of the current spend`, plan.current.value]] : []),
    ...plan.limitsInWords.map((words) => ['Limits', words]),
    ...plan.roles.map((role) => ['Columns', role]),
  ];
  const points = [...otherBudgets, { x: plan.budget, y: plan.value }].sort((a, b) => a.x - b.x);
  return [
    planSheet(whole),
    { name: 'Summary', header: ['Data', settings.file.name], rows: summary },
    { name: 'Other budgets', header: ['Budget', value], rows: points.map(({ x, y }) => [x, y]) },
  ];
}

async function copyCommand({ settings }: Answer): Promise<void> {
  const { text, files } = commandOf(settings);
  // A line would otherwise break at the dashes of a flag.
  byId('command').replaceChildren(...text.split(/( )/).map((word) => (word[0] === '-' ? element('span', word) : word)));
  byId('command-files').replaceChildren(...files.map((file) => button(file.name, () => save(file.name, file))));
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
