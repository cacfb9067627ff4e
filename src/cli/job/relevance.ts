import type { Matrix } from '../../index.js';
import type { Item, VectorItem } from '../../io/index.js';
import { dot, normalize } from '../../objectives/shared/linear-algebra.js';
import { InputError } from '../terminal/failure.js';

/** An item's score for --query: its cosine to the nearest query, or 0 if it points away from all of them. */
export function relevanceTo(queries: Matrix<Float64Array>): (item: Item) => number {
  const { data, columns, rows } = queries;
  for (const query of queries) normalize(query, 0, query);
  const direction = new Float64Array(columns);
  return (item) => {
    const { vector } = item as VectorItem;
    if (vector.length !== columns) {
      const found = vector.length === undefined ? 'a sparse vector' : vector.length;
      const place = { file: item.file, line: item.line };
      throw new InputError({
        code: 'query',
        place,
        problem: `the vector of --query has the length ${columns}, and this row has ${found}`,
      });
    }
    direction.set(vector);
    normalize(direction, 0, direction);
    let best = 0;
    for (let row = 0; row < rows; row++) {
      const cosine = dot(data, row * columns, direction, 0, columns);
      // A row with NaN scores 0 here, and the objective refuses it with its column.
      if (cosine > best) best = cosine;
    }
    return best;
  };
}
