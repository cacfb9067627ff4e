// The plan as three figures, pictures where the rows are pictures, and a table.
import type { Line, Plan } from '../../model/protocol.js';
import type { Question } from '../../model/questions.js';
import { bar, byId, element, fillTable, setText, styled, tableRow } from '../dom.js';
import { amount, figuresOf, percent, whole } from '../format.js';

const FIRST_ROWS = 12;
const MOST_ROWS = 1000;
const MOST_PICTURES = 120;
const HELD = { min: 'at its minimum', max: 'at its maximum', fixed: 'fixed' };

let showsAll = false;

function showFigure(id: string, figure: string, remark: string): void {
  setText(id, figure);
  setText(`${id}-remark`, remark);
}

function showFigures(plan: Plan, question: Question): void {
  const { value, spent, budget, proven, everyone, inMoney: priced, premise, items, lines } = plan;
  const figure = figuresOf(plan);
  const chosen = `${whole(lines.filter((line) => line.spent > 0).length)} of ${whole(items)} ${question.items}`;
  setText('value-label', question.value);
  const remark = everyone ? `${percent(value / everyone)} of ${whole(everyone)} people` : `from ${chosen}`;
  showFigure('value', figure(value), plan.inPercent ? 'of an audience, on average' : remark);
  setText('spent-label', priced ? 'Spent' : 'Units');
  showFigure('spent', amount(spent), spent < budget ? `${amount(budget - spent)} left over` : 'the whole budget');
  const given = premise ? ` ${premise}` : '';
  if (proven === null) showFigure('proven', 'No proof', 'none applies to this data');
  else if (percent(proven) === percent(1)) showFigure('proven', '100%', `no plan does better${given}`);
  else showFigure('proven', percent(proven), `of the best possible${given}, at least`);
  const { current } = plan;
  setText('current', '');
  if (!current) return;
  const change = `${figure(Math.abs(value - current.value))} ${value < current.value ? 'less' : 'more'}`;
  const today = `The current spend of ${amount(current.spent)} brings ${figure(current.value)}.`;
  setText('current', `${today} This plan brings ${change}.`);
}

function pictureOf({ id: name, count = 1 }: Line, pixels: number[]): HTMLElement {
  const side = Math.sqrt(pixels.length);
  const darkest = Math.max(...pixels);
  const image = new ImageData(side, side);
  for (const [at, ink] of pixels.entries()) image.data[4 * at + 3] = (255 * ink) / darkest;
  const canvas = Object.assign(element('canvas'), { width: side, height: side, role: 'img', ariaLabel: name });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  const entry = Object.assign(element('li', canvas), { title: name });
  if (count > 1) entry.append(styled('units', element('b', `×${whole(count)}`)));
  return entry;
}

function nameOf({ id: name, group, held }: Line): HTMLElement {
  const remarks = [group, held && HELD[held]].filter(Boolean).join(' · ');
  return styled('name', element('div', element('b', name), ...(remarks ? [element('small', remarks)] : [])));
}

type CellOf = (line: Line) => Node | string;
type Column = { heading: string; cellOf: CellOf; total: string };
const column = (heading: string, cellOf: CellOf, total: string): Column => ({ heading, cellOf, total });

function showTable(plan: Plan, question: Question): void {
  const { lines, inMoney: priced, value, current } = plan;
  const shown = lines.slice(0, showsAll ? MOST_ROWS : FIRST_ROWS);
  const figure = figuresOf(plan);
  // The bars show where the budget goes. Where every line has the same, they show what each brings.
  const measure = lines.some(({ spent }) => spent > 0 && spent !== lines[0].spent) ? 'spent' : 'gain';
  const largest = lines.reduce((most, line) => Math.max(most, line[measure]), 0);
  const cell = (line: Line, field: 'spent' | 'gain', text: string): Node | string =>
    field === measure ? bar(line[field] / largest, text) : text;
  // Where a unit is one of money, the units would only repeat the spend.
  const hasBoth = priced && lines.some(({ count, spent }) => (count ?? spent) !== spent);
  const before = (spend = 0): string => amount(Math.round(100 * spend) / 100);
  const used = lines.reduce((sum, { count = 0 }) => sum + count, 0);
  const columns = [
    hasBoth && column('Units', ({ count }) => (count === undefined ? '' : whole(count)), whole(used)),
    current && column('Current', (line) => before(line.current), before(current.spent)),
    column(priced ? 'Spend' : 'Units', (line) => cell(line, 'spent', amount(line.spent)), amount(plan.spent)),
    column(question.gain, (line) => cell(line, 'gain', figure(line.gain)), figure(value)),
  ].filter((one) => !!one);
  const rows = shown.map((line) => {
    const row = tableRow(nameOf(line), ...columns.map(({ cellOf }) => cellOf(line)));
    return line.spent > 0 ? row : styled('unchosen', row);
  });
  const foot = element('tfoot', tableRow('Total', ...columns.map(({ total }) => total)));
  fillTable('plan-table', [question.item, ...columns.map(({ heading }) => heading)], rows, foot);

  const toggle = byId('show-all');
  const most = lines.length > MOST_ROWS ? `the first ${whole(MOST_ROWS)} of` : 'all';
  toggle.hidden = lines.length <= FIRST_ROWS;
  toggle.textContent = showsAll ? 'Show fewer' : `Show ${most} ${whole(lines.length)} ${question.items}`;
  toggle.onclick = () => {
    showsAll = !showsAll;
    showTable(plan, question);
  };
}

function showSchedule({ periods = [], lines, inMoney }: Plan): void {
  const bought = lines.filter(({ spent }) => spent > 0);
  const rows = periods.map((period, at) =>
    tableRow(period, ...bought.map(({ schedule }) => amount(schedule?.[at] ?? 0))),
  );
  fillTable('schedule', ['Period', ...bought.map(({ id }) => id)], rows);
  setText('schedule-heading', `${inMoney ? 'Spend' : 'Units'} in each period`);
  byId('schedule-card').hidden = rows.length === 0;
}

export function showPlan(plan: Plan, question: Question): void {
  showFigures(plan, question);
  const pictures = plan.lines
    .slice(0, MOST_PICTURES)
    .flatMap((line) => (line.pixels ? pictureOf(line, line.pixels) : []));
  byId('pictures').replaceChildren(...pictures);
  showTable(plan, question);
  showSchedule(plan);
  byId('limits').replaceChildren(...plan.limitsInWords.map((words) => element('li', words)));
  setText('plan-hint', question.hint);
  setText('roles', `How the columns were read. ${plan.roles.join('. ')}.`);
}
