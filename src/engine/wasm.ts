// Runs share a WASM instance, because browsers allow only about a hundred WASM memories at a time.
import { instantiateSync } from '@assemblyscript/loader';
import type { Item } from '../../assembly/model/item.ts';
import type { CoreRun } from '../../assembly/stream/run.ts';
import type { Doubles } from '../../assembly/vec/vector.ts';
import { AllotError } from '../errors.js';
import { compile } from './compile.js';
import type { Host } from './host.js';
import type { Core, Instance, Setup } from './instance.js';

// A memory never shrinks, and a run that is merely dropped is freed only after a turn of the event loop.
// So past these marks new runs go to a new instance, and the old one is collected whole with its last run.
const MOST_RUNS = 512;
const MOST_BYTES = 64 << 20;
/** Set aside untouched, and given back when memory runs out, so that there is room to make a result. */
const SPARE_BYTES = 1 << 20;

/** What assembly/index.ts adds to the core's functions. */
interface Exports extends Core {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  free(pointer: number): void;
  tidy(): void;
  create(plan: Doubles, kind: number, parameters: Doubles, width: number, minimum: number): CoreRun;
  abandon(run: CoreRun): void;
}

export class WasmInstance implements Instance {
  readonly name = 'wasm';
  readonly core: Exports;
  host: Host | undefined;
  /** A call has trapped, so the heap cannot be trusted with new runs. */
  hasTrapped = false;
  private runs = 0;
  private readonly spare: number;
  private doubles = new Float64Array(0);
  private floats = new Float32Array(0);
  private readonly abandoned =
    typeof FinalizationRegistry === 'function' ? new FinalizationRegistry<CoreRun>((run) => this.free(run)) : undefined;

  constructor(module: WebAssembly.Module) {
    const current = (): Host => this.host as Host;
    const host = {
      retained: (index: number, item: Item) => current().retained(index, item),
      released: (index: number) => current().released(index),
      createState: () => current().createState(),
      dropState: (state: number) => current().dropState(state),
      gains: (question: Doubles, states: number) => current().gains(question, states),
      add: (state: number, index: number, held: number, count: number) => current().add(state, index, held, count),
    };
    const math = { exp: Math.exp, log: Math.log, log1p: Math.log1p, pow: Math.pow };
    // The instance's own exports: the loader's wrappers would add a call and an array to every gain.
    this.core = instantiateSync(module, { host, math }).instance.exports as unknown as Exports;
    this.spare = this.core.allocate(SPARE_BYTES);
  }

  get isCrowded(): boolean {
    return this.hasTrapped || this.runs >= MOST_RUNS || this.doublesOf().byteLength > MOST_BYTES;
  }

  open(owner: object, { plan, kernel, width, minimum }: Setup): CoreRun {
    const [planned, parameters] = [plan, kernel.parameters].map((numbers) => {
      const list = this.core.createList(numbers.length);
      this.doublesOf().set(numbers, this.startOf(list));
      return list;
    });
    const run = this.core.create(planned, kernel.kind, parameters, width, minimum);
    if (!run) throw new Error(`it has no kernel of the kind ${kernel.kind}`);
    this.runs++;
    this.abandoned?.register(owner, run, owner);
    return run;
  }

  close(owner: object, run: CoreRun): void {
    this.abandoned?.unregister(owner);
    this.free(run);
    if (this === shared && this.runs === 0 && this.isCrowded) shared = undefined;
  }

  private free(run: CoreRun): void {
    this.runs--;
    if (!this.hasTrapped) this.core.abandon(run);
    this.tidy();
  }

  doublesOf(): Float64Array {
    // A view goes empty when the memory grows.
    if (this.doubles.length === 0) this.doubles = new Float64Array(this.core.memory.buffer);
    return this.doubles;
  }

  floatsOf(): Float32Array {
    if (this.floats.length === 0) this.floats = new Float32Array(this.core.memory.buffer);
    return this.floats;
  }

  /** Pointers arrive as signed integers. The shift also makes them unsigned. */
  startOf(list: Doubles): number {
    return (list as unknown as number) >>> 3;
  }

  /** The word before an object is its size in bytes. */
  lengthOf(list: Doubles): number {
    return new Uint32Array(this.doublesOf().buffer, 8 * this.startOf(list) - 4, 1)[0] / 8;
  }

  /** Not while a callback runs, since the collector cannot see the locals of the call that waits for it. */
  tidy(): void {
    if (!this.host && !this.hasTrapped) this.core.tidy();
  }

  /** Only the allocator gives up on purpose. */
  explain(cause: unknown): AllotError {
    const isFirst = !this.hasTrapped;
    this.hasTrapped = true;
    if (cause instanceof WebAssembly.RuntimeError && /unreachable/i.test(cause.message)) {
      if (isFirst) this.core.free(this.spare);
      const advice = "lower the budget or the effort, raise epsilon, or try engine 'ts'";
      return new AllotError('memory', `the WebAssembly engine ran out of memory: ${advice}`, { cause });
    }
    const problem = `the WebAssembly engine failed (${(cause as Error)?.message})`;
    return new AllotError('engine', `${problem}; engine 'ts' runs without it`, { cause, problem, option: 'engine' });
  }
}

let compiled: WebAssembly.Module | undefined;
let compileFailure: Error | undefined;
let shared: WasmInstance | undefined;

/** The instance for a new run, or why there is none. */
export function wasmInstance(): WasmInstance | Error {
  if (compileFailure) return compileFailure;
  if (shared && !shared.isCrowded) return shared;
  try {
    compiled ??= compile();
    shared = new WasmInstance(compiled);
    return shared;
  } catch (error) {
    const reason = error instanceof Error ? error : new Error(String(error));
    // What forbids compiling will go on forbidding it. A lack of memory may pass.
    if (!compiled) compileFailure = reason;
    return shared && !shared.hasTrapped ? shared : reason;
  }
}
