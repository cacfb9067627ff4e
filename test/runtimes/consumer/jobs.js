// What every runtime runs. It is handed the library, so that each may load it in its own way.
import samples from './samples.js';

async function collect(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}

function whyWasmIsRefused({ maximize, features }) {
  try {
    maximize([[1]], { objective: features(), budget: 1, engine: 'wasm' });
    return null;
  } catch ({ code, message }) {
    return { code, message };
  }
}

async function reachJobs({ createMaximizer, maximize, maximizeAsync, onePass, reach }, { readReach }) {
  const flights = new Blob([samples.flights]);
  const gzipped = flights.stream().pipeThrough(new CompressionStream('gzip'));
  const airports = await collect(readReach(flights, { scale: 0.00002 }));
  const options = { objective: reach(), budget: 50, cap: 10 };

  const stopped = createMaximizer({ ...options, algorithm: 'onePass' });
  stopped.pushAll(airports.slice(0, 100));
  const resumed = createMaximizer({ ...options, algorithm: 'onePass', resume: stopped.snapshot() });
  resumed.pushAll(airports.slice(100));
  return {
    reach: maximize(airports, options),
    reachOnePass: onePass(airports, options),
    gzipped: await maximizeAsync(readReach(gzipped, { scale: 0.00002 }), options),
    resumed: resumed.result(),
  };
}

async function digitJobs({ design, diversity, facility, features, matrix, maximize, twoPass }, { readVectors }) {
  const digits = await collect(readVectors(new Blob([samples.digits])));
  const rows = matrix(new Float32Array(digits.flatMap(({ vector }) => [...vector])), 64);
  const greedy = (objective, budget, cap) => maximize(rows, { objective, budget, cap, algorithm: 'greedy' });
  return {
    features: greedy(features(), 100),
    featuresTwoPass: twoPass(rows, { objective: features(), budget: 100 }),
    facility: greedy(facility({ reference: rows }), 50),
    diversity: greedy(diversity({ kernel: 'rbf', bandwidth: 40 }), 30),
    design: greedy(design({ noise: 25600 }), 100, 10),
  };
}

export async function runJobs(allot, io) {
  const { curves, fromValue, maximize, maximizeAsync } = allot;
  const roots = fromValue((picks) => picks.reduce((sum, { item, count }) => sum + item * Math.sqrt(count), 0), {
    gamma: 1,
  });
  const channels = io.readCurves(new Blob([samples.curves]));
  const results = {
    ...(await reachJobs(allot, io)),
    ...(await digitJobs(allot, io)),
    curves: await maximizeAsync(channels, { objective: curves(), budget: 500, cap: 100 }),
    callbacks: maximize([1, 16, 9], { objective: roots, budget: 4 }),
  };
  const summaries = Object.entries(results).map(([name, { value, stats }]) => [name, { value, engine: stats.engine }]);
  return { ...Object.fromEntries(summaries), refusal: whyWasmIsRefused(allot) };
}
