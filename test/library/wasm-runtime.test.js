// Each test loads the library afresh, under a WebAssembly that it can watch or break.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { withoutEngine } from '../support/expectations.js';
import { featuresValue, sum } from '../support/formulas.js';
import { seeded, times } from '../support/random.js';
import { THOROUGH } from '../support/tiers.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');
const real = WebAssembly;
const random = seeded(1);
const rows = times(40, () => times(4, random));

afterEach(() => vi.unstubAllGlobals());

const ENTRY = new URL('../../dist/index.js', import.meta.url);
let copies = 0;

function loadWith(webAssembly) {
  vi.stubGlobal('WebAssembly', webAssembly);
  return import(/* @vite-ignore */ `${ENTRY}?copy=${copies++}`);
}

const replacing = (members) => Object.create(real, Object.getOwnPropertyDescriptors(members));

/** The library, the memories that it has made, and their size in all. */
async function loadWatched() {
  const memories = [];
  const construct = (Instance, parameters) => {
    const instance = new Instance(...parameters);
    memories.push(instance.exports.memory);
    return instance;
  };
  const library = await loadWith(replacing({ Instance: new Proxy(real.Instance, { construct }) }));
  library.maximize(rows, { objective: library.features(), budget: 1, engine: 'wasm' });
  expect(memories[0]).toBeInstanceOf(real.Memory);
  return { ...library, memories, bytes: () => sum(memories, ({ buffer }) => buffer.byteLength) };
}

describe('wasm memory', () => {
  it.each(['auto', 'greedy', 'onePassLowMemory'])('may grow inside any callback of %s', async (algorithm) => {
    const { custom, maximize, memories } = await loadWatched();
    const f = featuresValue();
    const resultOn = (engine) => {
      // Growing by nothing detaches every view, as real growth does.
      const growing =
        (callback) =>
        (...parameters) => {
          memories[0].grow(Number(random() < 0.02));
          return callback(...parameters);
        };
      const objective = custom({
        init: growing(() => []),
        gain: growing((picks, item, count) => f([...picks, { item, count }]) - f(picks)),
        add: growing((picks, item, count) => void picks.push({ item, count })),
      });
      const cap = growing(() => 2);
      return withoutEngine(maximize(rows, { objective, budget: 4, cap, epsilon: 0.5, algorithm, engine }));
    };
    expect(resultOn('wasm')).toEqual(resultOn('ts'));
  });

  it('may be grown by a large run inside a callback, a cap, a vector or an iterator', async () => {
    const { features, fromValue, matrix, maximize, bytes } = await loadWatched();
    const held = [];
    const growOnce = () => {
      let calls = 0;
      return (answer) => {
        if (++calls !== 20) return answer;
        const before = bytes();
        const data = new Float64Array(Math.ceil(before / 8000) * 1000).fill(1);
        maximize(matrix(data, 1000), { objective: features(), budget: 1, algorithm: 'greedy', engine: 'wasm' });
        held.push(bytes() > before);
        return answer;
      };
    };
    const f = featuresValue();
    const runs = (hook, engine) => {
      const options = { objective: features(), budget: 5, engine };
      const [inValue, inCap, inVector, inIterator] = times(4, hook);
      function* iterate() {
        for (const row of rows) yield inIterator(row);
      }
      return [
        maximize(rows, { ...options, objective: fromValue((picks) => inValue(f(picks))) }),
        maximize(rows, { ...options, cap: () => inCap(2) }),
        maximize(rows, { ...options, objective: features({ vector: inVector }) }),
        maximize(iterate, options),
      ].map(withoutEngine);
    };
    expect(runs(growOnce, 'wasm')).toEqual(runs(() => (answer) => answer, 'ts'));
    expect(held).toEqual([true, true, true, true]);
  });

  it('holds 1,000 live maximizers in a few memories, and keeps them apart', async () => {
    const { createMaximizer, features, maximize, memories } = await loadWatched();
    const optionsOf = (at) => ({ objective: features(), budget: 1 + (at % 5) });
    const itemsOf = (at) => rows.slice(at % 30, (at % 30) + 6);
    const maximizers = times(1000, (at) => createMaximizer({ ...optionsOf(at), engine: 'wasm' }));
    for (let turn = 0; turn < 6; turn++) {
      for (const [at, maximizer] of maximizers.entries()) maximizer.push(itemsOf(at)[turn]);
    }
    const expected = times(30, (at) => withoutEngine(maximize(itemsOf(at), { ...optionsOf(at), engine: 'ts' })));
    for (const [at, maximizer] of maximizers.entries())
      expect(withoutEngine(maximizer.result())).toEqual(expected[at % 30]);
    // Chromium has refused more than about 100.
    expect(memories.length).toBeLessThan(50);
  });

  it('does not grow over many short runs, failed ones and merges among them', async () => {
    const { bytes, ...allot } = await loadWatched();
    const { curves, design, diversity, facility, features, fromValue, maximize, merge, reach, twoPass } = allot;
    const options = { objective: features(), budget: 2, epsilon: 0.5, engine: 'wasm' };
    const few = rows.slice(0, 2);
    const shard = allot.createMaximizer(options);
    shard.pushAll(few);
    const snapshot = shard.snapshot();
    const runOf =
      (objective, items = few) =>
      () =>
        maximize(items, { ...options, objective });
    const failing = (run) => () => expect(run).toThrow(allot.AllotError);
    const common = [
      ...[features(), facility({ reference: few }), diversity(), diversity({ kernel: 'rbf' }), design()].map((one) =>
        runOf(one),
      ),
      runOf(reach(), [{ targets: ['a', 1] }]),
      runOf(features(), [{ indices: [3], values: [1] }]),
      runOf(curves(), [{ max: 1, half: 2 }]),
      runOf(fromValue((picks) => picks.length)),
      () => twoPass(few, options),
    ];
    const rare = [
      () => merge([snapshot], options),
      failing(runOf(features(), [[1], [-1]])),
      failing(runOf(fromValue((picks) => (picks.length < 2 ? picks.length : Number.NaN)))),
    ];
    const round = [...times(5, () => common).flat(), ...rare];
    const repeat = (runs) => {
      for (let at = 0; at < runs; at++) round[at % round.length]();
    };
    repeat(500);
    const before = bytes();
    repeat(THOROUGH ? 100_000 : 2000);
    expect(bytes()).toBe(before);
  });

  it.runIf(THOROUGH)('is given back by maximizers that are dropped', async () => {
    const { createMaximizer, features, bytes } = await loadWatched();
    const sizes = [];
    for (let round = 0; round < 12; round++) {
      for (let at = 0; at < 200; at++)
        createMaximizer({ objective: features(), budget: 5, engine: 'wasm' }).pushAll(rows);
      sizes.push(bytes());
      await nextTurn();
      collectGarbage();
      await nextTurn();
      await nextTurn();
    }
    expect(sizes.at(-1)).toBeLessThanOrEqual(2 * sizes[1]);
  });

  it.runIf(THOROUGH)('follows what is retained, not the targets seen', async () => {
    const { createMaximizer, reach, bytes } = await loadWatched();
    const maximizer = createMaximizer({ objective: reach(), budget: 10, engine: 'wasm' });
    let next = 0;
    const sizeAfter = (count) => {
      maximizer.pushAll(
        times(count, () => ({ targets: times(8, () => next++), probabilities: times(8, () => next / 1e6) })),
      );
      return bytes();
    };
    const early = sizeAfter(5000);
    expect(sizeAfter(45_000)).toBeLessThanOrEqual(1.25 * early);
  });
});

describe('where wasm cannot start', () => {
  const refusing = (error) =>
    class {
      constructor() {
        throw error;
      }
    };

  it.each([
    ['there is no WebAssembly', undefined, /WebAssembly/],
    [
      'compiling is forbidden',
      replacing({ Module: refusing(new real.CompileError('refused by policy')) }),
      /by policy/,
    ],
    [
      'no memory can be reserved',
      replacing({ Instance: refusing(new RangeError('no address space')) }),
      /address space/,
    ],
  ])('because %s, auto falls back and wasm says why', async (_, webAssembly, why) => {
    const { AllotError, createMaximizer, features, maximize } = await loadWith(webAssembly);
    const options = { objective: features(), budget: 3 };
    const expected = maximize(rows, { ...options, engine: 'ts' });
    expect(expected.stats.engine).toBe('ts');
    expect(maximize(rows, options)).toEqual(expected);

    const strict = { ...options, engine: 'wasm' };
    for (const call of [() => maximize(rows, strict), () => createMaximizer(strict)]) {
      expect(call).toThrow(AllotError);
      expect(call).toThrow(expect.objectContaining({ code: 'engine', message: expect.stringMatching(why) }));
    }
  });

  it('is not here: the default engine is wasm', async () => {
    const { features, maximize } = await loadWith(real);
    expect(maximize(rows, { objective: features(), budget: 3 }).stats.engine).toBe('wasm');
  });
});
