// Value against budget, with the current plan marked.
import type { Plan, Point } from '../../model/protocol.js';
import type { Question } from '../../model/questions.js';
import { areaChart, colour } from '../chart-setup.js';
import { byId, fillTable, setText, styled, tableRow } from '../dom.js';
import { amount, figuresOf } from '../format.js';

/** The table has the budgets that are nearest to the current one. */
const NEIGHBOURS = 2;

let current = 0;

const draw = areaChart('budget-chart', 'Budget', (budget) => `Budget ${amount(budget)}`, {
  pointBackgroundColor: ({ dataIndex }) => colour(dataIndex === current ? 'mark' : 'accent'),
  pointBorderColor: colour('card'),
  pointRadius: ({ dataIndex }) => (dataIndex === current ? 7 : 3.5),
  pointHoverRadius: 7,
});

function showSteps(points: Point[], plan: Plan, question: Question): void {
  const figure = figuresOf(plan);
  const rows = points.slice(Math.max(0, current - NEIGHBOURS), current + NEIGHBOURS + 1).map((point) => {
    const change = point.y - plan.value;
    if (point === points[current]) return styled('current', tableRow(amount(point.x), figure(point.y), 'this plan'));
    const size = figure(Math.abs(change)).replace('%', ' points');
    return tableRow(amount(point.x), figure(point.y), `${change < 0 ? '−' : '+'}${size}`);
  });
  fillTable('budget-table', ['Budget', question.value, 'Change'], rows);
}

export function showBudgets(others: Point[], plan: Plan, question: Question): void {
  const own = { x: plan.budget, y: plan.value };
  const points = [...others, own].sort((a, b) => a.x - b.x);
  current = points.indexOf(own);
  draw(points, points[points.length - 1].x, plan.inPercent ? `${question.value}, %` : question.value);
  showSteps(points, plan, question);
  setText('budget-advice', 'Each dot is a plan within the same limits. The large one is yours.');
  byId('budgets').classList.remove('stale');
}
