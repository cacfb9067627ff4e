import type { Matrix } from '../../index.js';
import type { Item, VectorItem } from '../../io/index.js';
import { InputError } from '../terminal/failure.js';

/** An item's score for --query: its cosine to the nearest query, or 0 if it points away from all of them. */
export function relevanceTo(queries: Matrix<Float64Array>): (item: Item) => number {
  const { data, columns, rows } = queries;
  for (const query of queries) normalize(query);
  const direction = new Float64Array(columns);
  return (item) => {
    const { vector } = item as VectorItem;
    if (vector.length !== columns) {
      const found = vector.length === undefined ? 'a sparse vector' : vector.length;
      const problem = `the vector of --query has the length ${columns}, and this row has ${found}`;
      throw new InputError({ code: 'query', place: { file: item.file, line: item.line }, problem });
    }
    direction.set(vector);
    normalize(direction);
    let best = 0;
    for (let row = 0; row < rows; row++) {
      const cosine = dot(data, row * columns, direction);
      // A row with NaN scores 0 here, and the objective refuses it with its column.
      if (cosine > best) best = cosine;
    }
    return best;
  };
}

/** In four running sums. Stored runs hold scores that were rounded in this order. */
function dot(data: Float64Array, start: number, vector: Float64Array): number {
  let [first, second, third, fourth, at] = [0, 0, 0, 0, 0];
  for (; at + 4 <= vector.length; at += 4) {
    first += data[start + at] * vector[at];
    second += data[start + at + 1] * vector[at + 1];
    third += data[start + at + 2] * vector[at + 2];
    fourth += data[start + at + 3] * vector[at + 3];
  }
  let sum = first + third + (second + fourth);
  for (; at < vector.length; at++) sum += data[start + at] * vector[at];
  return sum;
}

function normalize(vector: Float64Array): void {
  const norm = Math.sqrt(dot(vector, 0, vector));
  const factor = norm > 0 ? 1 / norm : 0;
  for (let at = 0; at < vector.length; at++) vector[at] *= factor;
}
