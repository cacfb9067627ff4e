// A caller may refill one buffer or one record for every item. These copies let the run notice, and go on.
import { typedArrayKind } from '../matrix.js';

/** Deep enough for a vector in a record in a record. What lies deeper is shared. */
const DEPTH = 3;
/** Entries copied below an item's own. An item that points at a large shared table should not pay for it. */
const NESTED_ENTRIES = 1 << 16;

/** Private fields, as they are written and as compilers lower them. */
const PRIVATE_STATE = /this\.#|private(Add|Field)|\.(set|add)\(this\b/i;

type Fields = Record<string, unknown>;

const opaqueKinds = new WeakMap<object, boolean>();

/** A copy would lack the private fields, and every method that reads one would throw. */
function isOpaque(prototype: object | null): boolean {
  if (prototype === null) return false;
  if (!opaqueKinds.has(prototype)) {
    opaqueKinds.set(
      prototype,
      PRIVATE_STATE.test(String(prototype.constructor)) || isOpaque(Object.getPrototypeOf(prototype)),
    );
  }
  return opaqueKinds.get(prototype) as boolean;
}

export function copyOf<T>(item: T): T {
  let allowance = NESTED_ENTRIES;
  const copy = (value: unknown, depth: number): unknown => {
    if (typeof value !== 'object' || value === null || depth === DEPTH) return value;
    const isPlain = Object.getPrototypeOf(value) === Object.prototype;
    const size = isPlain ? Object.keys(value).length : sizeOf(value);
    if (depth > 0) {
      if (size === undefined || size > allowance) return value;
      allowance -= size;
    }
    // Not `value.slice()`: on a Node Buffer that gives a view.
    if (typedArrayKind(value)) return Object.getPrototypeOf(Int8Array.prototype).slice.call(value);
    if (Array.isArray(value))
      return value.some((entry) => typeof entry === 'object')
        ? value.map((entry) => copy(entry, depth + 1))
        : value.slice();
    if (value instanceof Set) return new Set(value);
    if (value instanceof Map) return new Map(value);
    if (!isPlain && isOpaque(Object.getPrototypeOf(value))) return value;
    const fields: Fields = isPlain ? { ...value } : Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value));
    const names = Object.keys(fields);
    for (const name of names) fields[name] = copy(fields[name], depth + 1);
    return names.length > 0 ? fields : value;
  };
  return copy(item, 0) as T;
}

function sizeOf(value: object): number | undefined {
  if (value instanceof Set || value instanceof Map) return value.size;
  return Array.isArray(value) || typedArrayKind(value) ? (value as unknown[]).length : undefined;
}

/** Whether `value` still holds what `copy` took from it. Fields added since do not count. */
export function matches(value: unknown, copy: unknown): boolean {
  if (Object.is(value, copy)) return true;
  if (typeof value !== 'object' || value === null || typeof copy !== 'object' || copy === null) return false;
  return sameContent(value, copy, 0);
}

/** The caller's own object, unless that has been written over since `copy` was taken. */
export function itemAsItCame<T>({ item, copy }: { item: T; copy?: T | undefined }): T {
  return copy === undefined || matches(item, copy) ? item : copy;
}

function sameContent(value: object, copy: object, depth: number): boolean {
  const same = (first: unknown, second: unknown): boolean =>
    Object.is(first, second) ||
    (depth + 1 < DEPTH &&
      Object(first) === first &&
      Object(second) === second &&
      sameContent(first as object, second as object, depth + 1));

  const size = sizeOf(copy);
  if (size !== sizeOf(value)) return false;
  if (size === undefined) return Object.entries(copy).every(([name, field]) => same((value as Fields)[name], field));
  const [entries, copied] = [value, copy].map(entriesOf);
  for (let at = 0; at < copied.length; at++)
    if (!Object.is(entries[at], copied[at]) && !same(entries[at], copied[at])) return false;
  return true;
}

function entriesOf(container: object): ArrayLike<unknown> {
  if (container instanceof Map) return [...container.keys(), ...container.values()];
  return container instanceof Set ? [...container] : (container as unknown[]);
}
