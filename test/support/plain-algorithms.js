// The paper's three algorithms as docs/algorithms.md states them, with no short cut and no code from src/.

function unitsToTake(gainOf, most, threshold) {
  if (most === 0 || gainOf(most) <= 0) return 0;
  if (gainOf(most) / most >= threshold) return most;
  if (gainOf(1) < threshold) return 0;
  let [low, high] = [1, most];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (gainOf(middle) / middle >= threshold) low = middle;
    else high = middle;
  }
  return low;
}

/** Returns the picks, as `{ index, count }`. */
export function plainLadder(algorithm, { items, caps, budget, f, epsilon, gamma = epsilon }) {
  const singles = items.map((item, index) => (caps[index] > 0 && budget > 0 ? f([{ item, count: 1 }]) : 0));
  const rungs = new Map();
  let peak = algorithm === 'twoPass' ? Math.max(0, ...singles) : 0;
  let best = { picks: [], value: 0 };

  for (const [index, item] of items.entries()) {
    peak = Math.max(peak, singles[index]);
    if (peak === 0) continue;
    if (singles[index] > best.value) best = { picks: [{ index, count: 1 }], value: singles[index] };
    const floor = (algorithm === 'onePassLowMemory' ? best.value : peak) / (1 + epsilon);
    const ceiling = algorithm === 'twoPass' ? (budget * peak) / gamma : (2 ** gamma * budget * peak) / gamma ** 2;

    for (let level = Math.floor(Math.log(floor) / Math.log1p(epsilon)); (1 + epsilon) ** level <= ceiling; level++) {
      const guess = (1 + epsilon) ** level;
      if (guess < floor) continue;
      const { picks, value, room } = rungs.get(level) ?? { picks: [], value: 0, room: budget };
      const gainOf = (count) => f([...picks, { item, count }]) - f(picks);
      const threshold = ((gamma * guess) / 2 ** gamma - value) / room;
      const count = unitsToTake(gainOf, Math.min(caps[index], room), threshold);
      if (count === 0) continue;
      const rung = { picks: [...picks, { item, index, count }], value: value + gainOf(count), room: room - count };
      rungs.set(level, rung);
      if (rung.value > best.value) best = rung;
    }
  }
  return best.picks.map(({ index, count }) => ({ index, count }));
}

/** Greedy, one unit a step, with every gain computed afresh and ties to the earlier item. Returns its value. */
export function plainGreedy({ items, cap, budget, f }) {
  const counts = items.map(() => 0);
  const valueWith = (extra) =>
    f(items.map((item, at) => ({ item, count: counts[at] + Number(at === extra) })).filter(({ count }) => count > 0));
  for (let step = 0; step < budget; step++) {
    const values = items.map((_, at) => (counts[at] < cap ? valueWith(at) : -1));
    const top = Math.max(...values);
    if (top > valueWith(-1)) counts[values.findIndex((value) => value >= top * (1 - 1e-13))]++;
  }
  return valueWith(-1);
}
