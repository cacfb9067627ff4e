import type { Progress } from 'allot';
import { Chart, colour, titled } from '../chart-setup.js';
import { byId } from '../dom.js';
import { brief, percent, precise, whole } from '../format.js';

type Rung = Progress['rungs'][number] & { state: 'filling' | 'spent' | 'dropped' };

/** A fine ε makes thousands of rungs. Beyond this many, an even sample is drawn. */
const MOST_BARS = 160;

/** Every rung seen in this run, by target. A dropped one stays as it was last seen. */
const seen = new Map<number, Rung>();
let drawn: Rung[] = [];

const shape = { grouped: false, categoryPercentage: 1, barPercentage: 0.78 };
const chart = new Chart<'bar', number[], string>(byId<HTMLCanvasElement>('ladder-chart'), {
  type: 'bar',
  data: {
    datasets: [
      { ...shape, data: [], backgroundColor: ({ dataIndex }) => colour(drawn[dataIndex]?.state ?? 'track') },
      {
        ...shape,
        data: [],
        backgroundColor: ({ dataIndex }) => colour(drawn[dataIndex]?.state === 'dropped' ? 'page' : 'wash'),
      },
    ],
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

export function clearLadder(): void {
  seen.clear();
  plotLadder([], 0);
}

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
