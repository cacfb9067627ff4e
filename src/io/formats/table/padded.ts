// Tables that were printed for a terminal. Blanks pad their cells, and may also stand inside them.
import { range } from '../../rows/columns.js';
import { cutAt, isDecoration } from './cells.js';

/** Wider lines were not made to be looked at. */
const WIDEST = 2000;

/** The character at which each cell after the first starts; undefined if the lines are no such table. */
export function paddedStarts(lines: string[]): number[] | undefined {
  if (lines.some((line) => line.length > WIDEST || line.includes('\t'))) return undefined;
  return underStrokes(lines) ?? afterRightEdges(lines.filter((line) => line.trim() !== '' && !isDecoration(line)));
}

/** Database shells draw a stroke under the name of each column. */
function underStrokes(lines: string[]): number[] | undefined {
  const at = lines.findIndex((line) => /^ *[-=]+( +[-=]+)+ *$/.test(line) && /--|==/.test(line));
  if (at < 0) return undefined;
  const starts = [...lines[at].matchAll(/[-=]+/g)].slice(1).map(({ index }) => index);
  return lines.slice(Math.max(0, at - 1)).every((line) => isDecoration(line) || cutAt(line, starts))
    ? starts
    : undefined;
}

/** pandas and R align cells on the right, and row labels have no name. */
function afterRightEdges(lines: string[]): number[] | undefined {
  const rows = lines.map((line) => [...line]);
  const [header, ...body] = rows;
  if (body.length < 2 || body.some((row) => row.length !== header.length)) return undefined;
  const [names, ...counts] = lines.map((line) => line.trim().split(/ +/).length);
  const blanksSuffice = counts.every((count) => count === counts[0]) && [0, 1].includes(counts[0] - names);
  const gaps = range(header.length).filter((at) => rows.every((row) => row[at] === ' '));
  const edges = gaps.filter((at) => at > 0 && rows.every((row) => row[at - 1] !== ' '));
  const labelsEnd = gaps.find((at, index) => at > index) ?? 0;
  const hasLabels = header.slice(0, labelsEnd).every((one) => one === ' ');
  // Labels grow longer further down, so they get all of their gap.
  const afterLabels = hasLabels ? gaps.filter((at) => at >= labelsEnd && !gaps.includes(at + 1)).slice(0, 1) : [];
  const starts = [...afterLabels, ...edges].map((at) => at + 1);
  if (edges.length === 0 || !lines.some((line) => /^ | {2}/.test(line))) return undefined;
  if (blanksSuffice && (counts[0] === names ? !hasLabels : counts[0] === starts.length + 1)) return undefined;
  return /[,;|│]/.test(header[edges[0] - 1] + header[edges[0] + 1]) ? undefined : starts;
}
