// Reading and editing code by its syntax tree.
import { parseSync } from 'rolldown/utils';

export const parse = (path, text) => parseSync(path, text).program;

/** A node and all below it. */
export function nodesOf(node, nodes = []) {
  if (node.type) nodes.push(node);
  for (const child of Object.values(node)) if (child && typeof child === 'object') nodesOf(child, nodes);
  return nodes;
}

/** Edits are `{ start, end, text }`, and do not overlap. */
export function edited(source, edits) {
  const inOrder = edits.toSorted((first, second) => first.start - second.start);
  const pieces = inOrder.map(({ start, text }, at) => source.slice(inOrder[at - 1]?.end ?? 0, start) + text);
  return pieces.join('') + source.slice(inOrder.at(-1)?.end ?? 0);
}
