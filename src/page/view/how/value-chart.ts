import { Chart, colour, titled } from '../chart-setup.js';
import { byId } from '../dom.js';
import { brief, whole } from '../format.js';

const points: { x: number; y: number }[] = [];

const chart = new Chart(byId<HTMLCanvasElement>('value-chart'), {
  type: 'line',
  data: {
    datasets: [
      {
        data: points,
        borderColor: colour('accent'),
        backgroundColor: colour('wash'),
        pointBackgroundColor: colour('accent'),
        fill: true,
        stepped: true,
        clip: false,
      },
    ],
  },
  options: {
    // The latest value gets a dot, or the last step would be a hairline on the chart's edge.
    elements: {
      point: { radius: ({ dataIndex }) => (dataIndex === points.length - 1 ? 4 : 0) },
      line: { borderWidth: 2 },
    },
    plugins: { tooltip: { callbacks: { title: ([{ parsed }]) => `After ${whole(parsed.x ?? 0)} items` } } },
    scales: {
      x: {
        type: 'linear',
        min: 0,
        title: titled('Items read'),
        grid: { display: false },
        ticks: { maxTicksLimit: 6, maxRotation: 0, precision: 0 },
      },
      y: { min: 0, title: titled('Value'), ticks: { maxTicksLimit: 6, callback: (value) => brief(Number(value)) } },
    },
  },
});

export function clearValues(): void {
  points.length = 0;
  chart.update();
}

export function plotValue(items: number, value: number, total: number): void {
  points.push({ x: items, y: value });
  Object.assign(chart.options.scales?.x ?? {}, { max: total });
  chart.update();
}
