const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

const contentsOf = (value: object): unknown[] =>
  value instanceof Map || value instanceof Set ? [...value].flat() : Object.entries(value).flat();

/** Whether nothing that can be seen tells two values apart. Private fields and what functions close over cannot be. */
export function haveSameContents(first: unknown, second: unknown): boolean {
  const seen = new Set<object>();
  const pairs = [[first, second]];
  for (const [one, other] of pairs) {
    if (Object.is(one, other) || (typeof one === 'function' && typeof other === 'function')) continue;
    if (!isObject(one) || !isObject(other)) return false;
    if (seen.has(one)) continue;
    seen.add(one);
    const [ones, others] = [contentsOf(one), contentsOf(other)];
    if (ones.length !== others.length) return false;
    for (const [place, entry] of ones.entries()) pairs.push([entry, others[place]]);
  }
  return true;
}
