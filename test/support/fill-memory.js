// Feeds a run that retains every row until it fails, and prints what works afterwards.
import { createMaximizer, features, maximize } from 'allot';

const width = 1000;
const options = { objective: features(), budget: 2 };
const older = createMaximizer(options);
older.push([4, 0]);

const hungry = createMaximizer({ ...options, algorithm: 'greedy' });
let taken = 0;
function fill() {
  try {
    for (; taken < 5000; taken++) hungry.push(new Float64Array(width).fill(taken + 1));
    return null;
  } catch ({ name, code, message }) {
    return { name, code, message };
  }
}

const refusals = [fill(), fill()];
const { allocation, value, stats } = hungry.result();
const atHand = { value, items: stats.items, indices: allocation.map(({ index }) => index) };
older.push([0, 1]);
const others = [older.result(), maximize([[9]], options)].map((result) => [result.value, result.stats.engine]);
console.log(JSON.stringify({ width, taken, refusals, atHand, others }));
