const isPlain = (text: string): boolean => /^[ -~]*$/.test(text);

/** How many cells of a terminal each of these texts takes. Unicode's tables would add a sixth to a short run. */
export async function measureFor(texts: string[]): Promise<(text: string) => number> {
  if (texts.every(isPlain)) return (text) => text.length;
  const { default: stringWidth } = await import('string-width');
  return (text) => (isPlain(text) ? text.length : stringWidth(text));
}
