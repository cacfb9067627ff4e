import type { Point } from '../../model/protocol.js';
import { areaChart, colour } from '../chart-setup.js';
import { whole } from '../format.js';

const points: Point[] = [];

const draw = areaChart('value-chart', 'Items read', (items) => `After ${whole(items)} items`, {
  stepped: true,
  pointBackgroundColor: colour('accent'),
  // The latest value gets a dot, or the last step would be a hairline on the chart's edge.
  pointRadius: ({ dataIndex }) => (dataIndex === points.length - 1 ? 4 : 0),
});

export function clearValues(): void {
  points.length = 0;
  draw(points, 0, 'Value');
}

export function plotValue(items: number, value: number, total: number): void {
  points.push({ x: items, y: value });
  draw(points, total, 'Value');
}
