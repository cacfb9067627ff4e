/** What an example host has printed: `row,units,gain` for each pick, and then the value and the bound. */
export function resultIn(output) {
  const lines = output
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const [value, bound] = lines.splice(-2).map(([, figure]) => Number(figure.replace('inf', 'Infinity')));
  return { value, bound, picks: lines.map(([id, count, gain]) => ({ id: BigInt(id), count: +count, gain: +gain })) };
}
