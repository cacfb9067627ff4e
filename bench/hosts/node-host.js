// The library, with the arguments, input and last lines of examples/native-host.
import { readSync } from 'node:fs';
import { createMaximizer, diversity, facility, features, matrix } from 'allot';

const [name, width, budget] = process.argv.slice(2);
const batch = new Float32Array(256 * width);
const read = () => matrix(batch.subarray(0, readSync(0, batch) / 4), Number(width));

let rows = read();
const objective = name === 'facility' ? facility({ reference: rows }) : { features, diversity }[name]();
const maximizer = createMaximizer({ objective, budget: Number(budget) });
for (; rows.rows > 0; rows = read()) maximizer.pushAll(rows);
const { value, upperBound } = maximizer.result();
console.log(`value,${value}\nbound,${upperBound}`);
