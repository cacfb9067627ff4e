// Runs share a WASM instance, because browsers allow only about a hundred WASM memories at a time.
import { instantiateSync } from '@assemblyscript/loader';
import { AllotError } from '../../errors.js';
import { doubleAt, type Exports, type Pointer } from './abi.js';
import { compile } from './compile.js';
import type { Host } from './host.js';

// A memory never shrinks, and a run that is merely dropped is freed only after a turn of the event loop.
// So past these marks new runs go to a new instance, and the old one is collected whole with its last run.
const MOST_RUNS = 512;
const MOST_BYTES = 64 << 20;

const LARGEST_BLOCK = 2 ** 30 - 64;

class TooLarge extends RangeError {}

export class Core {
  readonly exports: Exports;
  /** Answers the calls of the run that is executing. Undefined while a run is being freed. */
  host: Host | undefined;
  /** A call has trapped, so the heap cannot be trusted with new runs. */
  hasTrapped = false;
  private runs = 0;
  private views = { doubles: new Float64Array(0), floats: new Float32Array(0), integers: new Int32Array(0) };
  private readonly abandoned =
    typeof FinalizationRegistry === 'function' ? new FinalizationRegistry<Pointer>((run) => this.free(run)) : undefined;

  constructor(module: WebAssembly.Module) {
    const host = {
      retained: (index: number, item: Pointer) => (this.host as Host).retained(index, item),
      released: (index: number) => this.host?.released(index),
      createState: () => (this.host as Host).createState(),
      dropState: (state: number) => this.host?.dropState(state),
      gains: (question: Pointer, states: number) => (this.host as Host).gains(this, question, states),
      add: (state: number, index: number, held: number, count: number) =>
        (this.host as Host).add(state, index, held, count),
    };
    const math = { exp: Math.exp, log: Math.log, log1p: Math.log1p, pow: Math.pow };
    // The instance's own exports: the loader's wrappers would add a call and an array to every gain.
    this.exports = instantiateSync(module, { host, math }).instance.exports as unknown as Exports;
  }

  /** Views of the memory. Do not keep them across a call: when the memory grows, they go empty. */
  get memory(): Core['views'] {
    if (this.views.doubles.length === 0) {
      const { buffer } = this.exports.memory;
      this.views = {
        doubles: new Float64Array(buffer),
        floats: new Float32Array(buffer),
        integers: new Int32Array(buffer),
      };
    }
    return this.views;
  }

  get isCrowded(): boolean {
    return this.hasTrapped || this.runs >= MOST_RUNS || this.memory.doubles.byteLength > MOST_BYTES;
  }

  /** Puts a trap into words. Only the allocator and the check of a block's size give up on purpose. */
  explainTrap(cause: unknown): AllotError {
    this.hasTrapped = true;
    const isUnreachable = cause instanceof WebAssembly.RuntimeError && /unreachable/i.test(cause.message);
    if (cause instanceof TooLarge || isUnreachable) {
      const advice = "lower the budget or the effort, raise epsilon, or try engine 'ts'";
      return new AllotError('memory', `the WebAssembly engine ran out of memory: ${advice}`, { cause });
    }
    const problem = `the WebAssembly engine failed (${(cause as Error)?.message})`;
    return new AllotError('engine', `${problem}; engine 'ts' runs without it`, { cause, problem, option: 'engine' });
  }

  allocate(bytes: number): Pointer {
    if (bytes > LARGEST_BLOCK) throw new TooLarge(`${bytes} bytes are more than one block can hold`);
    return this.exports.allocate(bytes);
  }

  /** A copy in the core. Hand it over before anything ends, as the core then collects what nothing holds. */
  listOf(numbers: ArrayLike<number>): Pointer {
    const list = this.exports.createList(numbers.length);
    const at = doubleAt(this.exports.listNumbers(list));
    this.memory.doubles.set(numbers, at);
    return list;
  }

  /** A copy of the core's list. */
  numbersOf(list: Pointer): Float64Array {
    const at = doubleAt(this.exports.listNumbers(list));
    return this.memory.doubles.slice(at, at + this.exports.listLength(list));
  }

  /** The run is freed by `disown`, or else after its owner has been collected. */
  adopt(owner: object, run: Pointer): void {
    this.runs++;
    this.abandoned?.register(owner, run, owner);
  }

  disown(owner: object, run: Pointer): void {
    this.abandoned?.unregister(owner);
    this.free(run);
    if (this === shared && this.runs === 0 && this.isCrowded) shared = undefined;
  }

  private free(run: Pointer): void {
    const outer = this.host;
    this.host = undefined;
    this.runs--;
    if (!this.hasTrapped) this.exports.destroy(run);
    this.host = outer;
  }
}

let compiled: WebAssembly.Module | undefined;
let compileFailure: Error | undefined;
let shared: Core | undefined;

/** The instance for a new run, or why there is none. */
export function coreForNewRun(): Core | Error {
  if (compileFailure) return compileFailure;
  if (shared && !shared.isCrowded) return shared;
  try {
    compiled ??= compile();
    shared = new Core(compiled);
    return shared;
  } catch (error) {
    const reason = error instanceof Error ? error : new Error(String(error));
    // What forbids compiling will go on forbidding it. A lack of memory may pass.
    if (!compiled) compileFailure = reason;
    return shared && !shared.hasTrapped ? shared : reason;
  }
}
