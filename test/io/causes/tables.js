// What the cases are made of. A case is `[what it is, content, options, the rows that it means]`.
import { readCurves, readReach } from 'allot/io';

export const reach = { reader: readReach };
export const curves = { reader: readCurves };

export const EDGES = [
  ['tv', 'ann', 0.5],
  ['tv', 'bob', 0.25],
  ['web', 'ann', 0.1],
  ['radio', 'cy', 0.75],
];
export const VECTORS = [
  ['a', 1.5, 0.5],
  ['b', 0.25, 3.5],
  ['c', 2.5, 2.25],
  ['d', 4.75, 0.75],
];
export const CURVES = [
  ['tv', 1200.5, 4],
  ['web', 800, 2.5],
  ['radio', 300, 1],
];
export const SURE = EDGES.map(([item, target]) => [item, target, 1]);
export const NAMELESS = VECTORS.map(([, ...vector]) => [undefined, ...vector]);

/** A header, if there is one, and a line for each row. */
export const text = (header, rows, line = (row) => row.join(',')) =>
  `${[...(header ? [header] : []), ...rows.map(line)].join('\n')}\n`;
export const commas = (delimiter) => (row) => row.join(delimiter).replaceAll('.', ',');
export const json = JSON.stringify;
export const seven = Array.from({ length: 7 }, (_, at) => [`r${at}`, `t${at}`, 0.5]);
export const vectors = text('id,x,y', VECTORS);
export const response = text('channel,max,half', CURVES);
