import { NumberList } from '../../src/objectives/shared/number-list.ts';

/** An objective's model, as a run over these items would have it, and the items' numbers. */
export function modelOf(objective, items) {
  const encoder = objective.createEncoder();
  const pool = items.map((item, position) => {
    const out = new NumberList();
    encoder.encode(item, position, out);
    return out.data.slice(0, out.length);
  });
  const itemAt = (index) => items[index];
  return { pool, model: encoder.model(itemAt, pool) };
}
