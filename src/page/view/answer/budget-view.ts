// Value against budget, with the current plan marked.
import type { Plan, Point } from '../../model/protocol.js';
import type { Question } from '../../model/questions.js';
import { Chart, colour, titled } from '../chart-setup.js';
import { byId, element, setText, styled, tableHead, tableRow } from '../dom.js';
import { amount, brief, figuresOf, precise } from '../format.js';

/** The table has the budgets that are nearest to the current one. */
const NEIGHBOURS = 2;

const ticks = { maxTicksLimit: 6, maxRotation: 0, callback: (value: string | number) => brief(Number(value)) };
let current = 0;

const chart = new Chart<'line', Point[]>(byId<HTMLCanvasElement>('budget-chart'), {
  type: 'line',
  data: {
    datasets: [
      {
        data: [],
        borderColor: colour('accent'),
        backgroundColor: colour('wash'),
        borderWidth: 2,
        pointBackgroundColor: ({ dataIndex }) => colour(dataIndex === current ? 'mark' : 'accent'),
        pointBorderColor: colour('card'),
        pointRadius: ({ dataIndex }) => (dataIndex === current ? 7 : 3.5),
        pointHoverRadius: 7,
        fill: true,
        clip: false,
      },
    ],
  },
  options: {
    layout: { padding: { top: 8, right: 6 } },
    plugins: {
      tooltip: {
        callbacks: {
          title: ([{ parsed }]) => `Budget ${amount(parsed.x ?? 0)}`,
          label: ({ parsed }) => precise(parsed.y ?? 0),
        },
      },
    },
    scales: {
      x: { type: 'linear', min: 0, title: titled('Budget'), grid: { display: false }, ticks },
      y: { min: 0, ticks },
    },
  },
});

function showSteps(points: Point[], plan: Plan, question: Question): void {
  const figure = figuresOf(plan);
  const rows = points.slice(Math.max(0, current - NEIGHBOURS), current + NEIGHBOURS + 1).map((point) => {
    const change = point.y - plan.value;
    if (point === points[current]) return styled('current', tableRow(amount(point.x), figure(point.y), 'this plan'));
    const size = figure(Math.abs(change)).replace('%', ' points');
    return tableRow(amount(point.x), figure(point.y), `${change < 0 ? '−' : '+'}${size}`);
  });
  byId('budget-table').replaceChildren(tableHead('Budget', question.value, 'Change'), element('tbody', ...rows));
}

export function showBudgets(others: Point[], plan: Plan, question: Question): void {
  const own = { x: plan.budget, y: plan.value };
  const points = [...others, own].sort((a, b) => a.x - b.x);
  current = points.indexOf(own);
  chart.data.datasets[0].data = points;
  Object.assign(chart.options.scales?.x ?? {}, { max: points.at(-1)?.x || 1 });
  Object.assign(chart.options.scales?.y ?? {}, {
    title: titled(plan.inPercent ? `${question.value}, %` : question.value),
  });
  chart.update();
  showSteps(points, plan, question);
  setText('budget-advice', 'Each dot is a plan within the same limits. The large one is yours.');
  byId('budgets').classList.remove('stale');
}
