import * as charts from 'chart.js';
import type { Point } from '../model/protocol.js';
import { byId } from './dom.js';
import { brief, precise } from './format.js';

const style = getComputedStyle(document.body);

/** A colour of style.css. */
export const colour = (name: string): string => style.getPropertyValue(`--${name}`);

export const Chart = charts.Chart;
Chart.register(charts.BarController, charts.BarElement, charts.LineController, charts.LineElement, charts.PointElement);
Chart.register(charts.CategoryScale, charts.LinearScale, charts.Filler, charts.Tooltip);
Object.assign(Chart.defaults, {
  animation: false,
  maintainAspectRatio: false,
  color: colour('muted'),
  borderColor: colour('track'),
});
Object.assign(Chart.defaults.interaction, { mode: 'index', intersect: false });
Chart.defaults.font.family = style.fontFamily;
Chart.defaults.plugins.tooltip.displayColors = false;

export const titled = (text: string): { display: true; text: string } => ({ display: true, text });

/** A value over an amount, both from 0. Returns what draws it. */
export function areaChart(
  id: string,
  xTitle: string,
  tipAt: (x: number) => string,
  line: Partial<charts.ChartDataset<'line', Point[]>>,
): (points: Point[], widest: number, yTitle: string) => void {
  const ticks = { maxTicksLimit: 6, maxRotation: 0, callback: (value: string | number) => brief(Number(value)) };
  const colours = { borderColor: colour('accent'), backgroundColor: colour('wash') };
  const chart = new Chart<'line', Point[]>(byId<HTMLCanvasElement>(id), {
    type: 'line',
    data: { datasets: [{ data: [], ...colours, borderWidth: 2, fill: true, clip: false, ...line }] },
    options: {
      layout: { padding: { top: 8, right: 6 } },
      plugins: {
        tooltip: {
          callbacks: { title: ([{ parsed }]) => tipAt(parsed.x ?? 0), label: ({ parsed }) => precise(parsed.y ?? 0) },
        },
      },
      scales: {
        x: { type: 'linear', min: 0, title: titled(xTitle), grid: { display: false }, ticks },
        y: { min: 0, ticks },
      },
    },
  });
  return (points, widest, yTitle) => {
    chart.data.datasets[0].data = points;
    Object.assign(chart.options.scales?.x ?? {}, { max: widest || 1 });
    Object.assign(chart.options.scales?.y ?? {}, { title: titled(yTitle) });
    chart.update();
  };
}
