// The allocation as bars, as pictures and as a table.
import type { Choice } from '../protocol.js';
import { Chart, colour, titled } from './chart-setup.js';
import { byId, element, tableRow } from './dom.js';
import { precise, whole } from './format.js';

const MOST_BARS = 120;
const MOST_ROWS = 1000;
const LONGEST_LABEL = 14;

let drawn: Choice[] = [];

const describe = ({ count, gain }: Choice): string => `${whole(count)} × for a gain of ${precise(gain)}`;
const chart = new Chart<'bar', number[], string>(byId<HTMLCanvasElement>('allocation-chart'), {
  type: 'bar',
  data: { datasets: [{ data: [], backgroundColor: colour('accent'), borderRadius: 3, maxBarThickness: 56 }] },
  options: {
    plugins: { tooltip: { callbacks: { label: ({ dataIndex }) => describe(drawn[dataIndex]) } } },
    scales: {
      x: { grid: { display: false }, ticks: { autoSkipPadding: 10, maxRotation: 0 } },
      y: { ticks: { maxTicksLimit: 6 } },
    },
  },
});

function drawBars(choices: Choice[]): void {
  // Where every item has one unit, it is the gains that differ.
  const measure = choices.length > 0 && choices.every(({ count }) => count === 1) ? 'gain' : 'count';
  drawn = choices.toSorted((a, b) => b[measure] - a[measure]).slice(0, MOST_BARS);
  chart.data.labels = drawn.map(({ id }) => (id.length > LONGEST_LABEL ? `${id.slice(0, LONGEST_LABEL)}…` : id));
  chart.data.datasets[0].data = drawn.map((choice) => choice[measure]);
  Object.assign(chart.options.scales?.y ?? {}, { title: titled(measure === 'gain' ? 'Gain' : 'Units') });
  chart.update();
}

function pictureOf(choice: Choice, pixels: number[]): HTMLElement {
  const side = Math.sqrt(pixels.length);
  const darkest = Math.max(...pixels);
  const image = new ImageData(side, side);
  for (const [at, ink] of pixels.entries()) image.data[4 * at + 3] = (255 * ink) / darkest;
  const canvas = Object.assign(element('canvas'), { width: side, height: side, role: 'img', ariaLabel: choice.id });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  const entry = element('li', canvas);
  if (choice.count > 1) entry.append(Object.assign(element('b', `×${whole(choice.count)}`), { className: 'units' }));
  entry.title = `${choice.id}: ${describe(choice)}`;
  return entry;
}

export function showAllocation(choices: Choice[]): void {
  drawBars(choices);
  const pictures = choices
    .slice(0, MOST_BARS)
    .flatMap((choice) => (choice.pixels ? pictureOf(choice, choice.pixels) : []));
  byId('pictures').replaceChildren(...pictures);
  const rows = choices.slice(0, MOST_ROWS).map(({ id, count, gain }) => tableRow(id, whole(count), precise(gain)));
  byId('allocation-rows').replaceChildren(...rows);

  const cut = (most: number): string => (choices.length > most ? `, ${whole(most)} of them shown` : '');
  byId('allocation-summary').textContent = choices.length > 0 ? `${whole(choices.length)} chosen${cut(MOST_BARS)}` : '';
  byId('table-summary').textContent = `As a table${cut(MOST_ROWS)}`;
}
