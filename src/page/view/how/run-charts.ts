import type { Progress } from 'allot';
import type { ChartDataset } from 'chart.js';
import type { Point } from '../../model/protocol.js';
import { areaChart, Chart, colour, titled } from '../chart-setup.js';
import { byId } from '../dom.js';
import { brief, percent, precise, whole } from '../format.js';

type Rung = Progress['rungs'][number] & { state: 'filling' | 'spent' | 'dropped' };

/** A fine ε makes thousands of rungs. Beyond this many, an even sample is drawn. */
const MOST_BARS = 160;

/** Every rung seen in this run, by target. A dropped one stays as it was last seen. */
const seen = new Map<number, Rung>();
let drawn: Rung[] = [];

const bars = (colourOf: (state?: Rung['state']) => string): ChartDataset<'bar', number[]> => ({
  ...{ data: [], grouped: false, categoryPercentage: 1, barPercentage: 0.78 },
  backgroundColor: ({ dataIndex }) => colour(colourOf(drawn[dataIndex]?.state)),
});
const chart = new Chart<'bar', number[], string>(byId<HTMLCanvasElement>('ladder-chart'), {
  type: 'bar',
  data: {
    datasets: [bars((state) => state ?? 'track'), bars((state) => (state === 'dropped' ? 'page' : 'wash'))],
  },
  options: {
    plugins: {
      tooltip: {
        filter: ({ datasetIndex }) => datasetIndex === 0,
        callbacks: {
          title: ([bar]) => bar && `Target ${precise(drawn[bar.dataIndex].target)}`,
          label: ({ dataIndex }) => {
            const { value, used, state } = drawn[dataIndex];
            return `Value ${precise(value)} from ${whole(used)} units (${state})`;
          },
        },
      },
    },
    scales: {
      x: {
        title: titled('Target of each rung'),
        grid: { display: false },
        ticks: { maxTicksLimit: 7, maxRotation: 0, autoSkipPadding: 14 },
      },
      y: {
        min: 0,
        max: 1,
        title: titled('Target reached'),
        grid: { display: false },
        ticks: { stepSize: 0.25, callback: (share) => percent(Number(share)) },
      },
    },
  },
});

export function plotLadder(alive: Progress['rungs'], budget: number): void {
  for (const rung of seen.values()) rung.state = 'dropped';
  for (const rung of alive) seen.set(rung.target, { ...rung, state: rung.used < budget ? 'filling' : 'spent' });
  const stride = Math.ceil(seen.size / MOST_BARS);
  drawn = [...seen.values()].sort((a, b) => a.target - b.target).filter((_, at) => at % stride === 0);

  const [fills, tracks] = chart.data.datasets;
  chart.data.labels = drawn.map(({ target }) => brief(target));
  fills.data = drawn.map(({ value, target }) => Math.min(1, value / target));
  tracks.data = drawn.map(() => 1);
  chart.update();
  byId('ladder-summary').textContent =
    seen.size > 0 ? `${whole(alive.length)} alive, ${whole(seen.size - alive.length)} dropped` : 'no rungs';
}

const points: Point[] = [];

const draw = areaChart('value-chart', 'Items read', (items) => `After ${whole(items)} items`, {
  stepped: true,
  pointBackgroundColor: colour('accent'),
  // The latest value gets a dot, or the last step would be a hairline on the chart's edge.
  pointRadius: ({ dataIndex }) => (dataIndex === points.length - 1 ? 4 : 0),
});

export function clearCharts(): void {
  seen.clear();
  plotLadder([], 0);
  points.length = 0;
  draw(points, 0, 'Value');
}

export function plotValue(items: number, value: number, total: number): void {
  points.push({ x: items, y: value });
  draw(points, total, 'Value');
}
