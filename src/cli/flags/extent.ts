// --window and --every take a count of items or a time.

export type Extent = { items: number } | { ms: number };

const UNIT_MS: Record<string, number> = { ms: 1, s: 1e3, m: 6e4, h: 3.6e6, d: 8.64e7 };

/** Undefined unless the text is like 1000 or 1.5h, and above 0. */
export function extentOf(text = ''): Extent | undefined {
  const [, amount, unit] = /^(\d+(?:\.\d+)?(?:e\d+)?)(ms|[smhd])?$/.exec(text.replace(/(?<=\d)_(?=\d)/g, '')) ?? [];
  const size = Number(amount) * (unit ? UNIT_MS[unit] : 1);
  if (!(size > 0 && size <= Number.MAX_SAFE_INTEGER)) return undefined;
  if (unit) return { ms: size };
  return Number.isInteger(size) ? { items: size } : undefined;
}
