// Streams that are hard on 32-bit floats.
import { design, matrix } from 'allot';
import { below, seeded, times } from './random.js';

/** Each returns a maker of entries. `anyScale()` is a power of ten from the whole range. */
export const SHAPES = {
  'one scale':
    ({ random, scale }) =>
    () =>
      scale * random(),
  'mostly zeros':
    ({ random, scale }) =>
    () =>
      random() < 0.8 ? 0 : scale * random(),
  'a scale for each entry': ({ anyScale }) => anyScale,
  'a scale for each column': ({ random, anyScale, columns }) => {
    const scales = times(columns, anyScale);
    return (_, column) => scales[column] * random();
  },
  'a scale for each row': ({ random, anyScale, rows }) => {
    const scales = times(rows, anyScale);
    return (row) => scales[row] * random();
  },
  'rising rows':
    ({ random, scale, rows }) =>
    (row) =>
      scale * random() * 1e-6 ** (1 - row / rows),
  'a leap in scale': ({ random, anyScale, rows }) => {
    const scales = times(3, anyScale);
    return (row) => scales[Math.floor((3 * row) / rows)] * random();
  },
  duplicates: (stream) => repeating(stream, 0),
  'ties within 32 bits': (stream) => repeating(stream, 1e-10),
  'ties at the last of 32 bits': (stream) => repeating(stream, 3e-7),
  'a tight cluster far from the origin':
    ({ random, scale }) =>
    () =>
      scale * (1 - 1e-4 * random()),
  'small whole numbers':
    ({ random }) =>
    () =>
      below(random, 3),
};

function repeating({ random, scale, rows, columns }, jitter) {
  const originals = times(1 + below(random, 12), () => times(columns, () => scale * random()));
  const chosen = times(rows, () => originals[below(random, originals.length)]);
  return (row, column) => chosen[row][column] * (1 - jitter * random());
}

export function hardMatrix({ seed, Floats, decades, shape, columns, rows, signed }) {
  const random = seeded(seed);
  const anyScale = () => 10 ** (decades * (2 * random() - 1));
  const scale = anyScale();
  const entryAt = SHAPES[shape]({ random, anyScale, scale, rows, columns });
  // Signs go by column or by entry: the first keeps duplicates duplicates.
  const signs = times(signed ? columns * (1 + (seed & 1) * 6) : 1, () => (signed && random() < 0.5 ? -1 : 1));
  const data = new Floats(rows * columns);
  for (let at = 0; at < data.length; at++) {
    data[at] = signs[at % signs.length] * entryAt(Math.floor(at / columns), at % columns);
  }
  return { items: matrix(data, columns), scale };
}

const clamp = (scale) => Math.min(Math.max(scale, 1e-40), 1e40);

/** With `fits`, the bandwidth and the noise follow the data's scale, so that gains are neither all 0 nor all alike. */
export function objectiveFor({ make, options }, { items, scale }, fits) {
  const fitted = {
    bandwidth: clamp(scale),
    noise: make === design || options.kernel === 'linear' ? clamp(scale ** 2) : 0.01,
  };
  const reference = options.reference && matrix(items.data.slice(0, 13 * items.columns), items.columns);
  const weights = options.weights && times(reference.rows, (row) => options.weights[row % options.weights.length]);
  return make({ ...options, ...(fits ? fitted : {}), reference, weights });
}
