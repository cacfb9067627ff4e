// A small chart for each response curve, with the chosen spend on it.
import type { Line, Plan, Point } from '../../model/protocol.js';
import { byId, element, setText, styled } from '../dom.js';
import { amount, brief, figuresOf, whole } from '../format.js';

const [WIDTH, HEIGHT] = [200, 84];

function shape(tag: string, attributes: Record<string, string | number>, ...children: Node[]): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.append(...children);
  return made;
}

function chartOf({ spent, gain }: Line, curve: Point[], widest: number, highest: number): SVGElement {
  const x = (spend: number): number => (WIDTH * spend) / widest;
  const y = (value: number): number => HEIGHT * (1 - value / highest);
  const points = (along: Point[]): string => along.map((point) => `${x(point.x)},${y(point.y)}`).join(' ');
  const bought = [...curve.filter((point) => point.x < spent), { x: spent, y: gain }];
  return shape(
    'svg',
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, 'aria-hidden': 'true' },
    shape('polygon', { class: 'bought', points: points([...bought, { x: spent, y: 0 }]) }),
    shape('line', { class: 'axis', x1: 0, x2: WIDTH, y1: HEIGHT, y2: HEIGHT }),
    shape('polyline', { class: 'beyond', points: points(curve) }),
    shape('polyline', { points: points(bought) }),
    shape('circle', { cx: x(spent), cy: y(gain), r: 4.5 }),
  );
}

export function showCurves(plan: Plan): void {
  const { lines, inMoney: priced } = plan;
  const drawn = lines.flatMap((line) =>
    line.curve ? [{ line, curve: line.curve, end: line.curve.at(-1) as Point }] : [],
  );
  const highest = Math.max(...drawn.map(({ end }) => end.y)) || 1;
  const figure = figuresOf(plan);
  const entries = drawn.map(({ line, curve, end }) => {
    const widest = Math.max(end.x, line.spent) || 1;
    const caption =
      line.spent > 0 ? `${amount(line.spent)}${priced ? '' : ' units'} → ${figure(line.gain)}` : 'Not bought';
    const scale = styled('scale', element('p', element('span', '0'), element('span', brief(widest))));
    scale.ariaHidden = 'true';
    return element('li', element('b', line.id), element('p', caption), chartOf(line, curve, widest, highest), scale);
  });
  byId('curves').replaceChildren(...entries);
  byId('curves-card').hidden = entries.length === 0;
  setText('curves-summary', lines.length > drawn.length ? `the first ${whole(drawn.length)}` : '');
  const against = priced ? 'spend' : 'units';
  setText('curves-hint', `Return against ${against}, with returns on one scale. The dot is the plan.`);
}
