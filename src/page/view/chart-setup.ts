import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  Filler,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
} from 'chart.js';

const style = getComputedStyle(document.body);

/** A colour of style.css. */
export const colour = (name: string): string => style.getPropertyValue(`--${name}`);

Chart.register(BarController, BarElement, LineController, LineElement, PointElement);
Chart.register(CategoryScale, LinearScale, Filler, Tooltip);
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

export { Chart };
