// Distances between many points with 16-bit coordinates: the plain twin of assembly/vec/grid.wasm.ts, and the way to it.
import { type WasmInstance, wasmInstance } from './wasm.js';

/** Zeroed memory that the loops of one workspace can read. Do not keep its view across `allocate` or a pause. */
export interface Block {
  readonly words: Int32Array;
}

/** Points of a panel lie in groups of this many, word by word, so that one load serves several of them. */
export const PANEL_GROUP = 8;

/** Where to measure from and to. A point is `stride` words: its squared norm, then its 16-bit coordinates. */
export interface Measurement {
  rows: Block;
  panel: Block;
  stride: number;
  /** Row r's distances go here, `outStride` apart. The rows are rounded up to four and the points to a group. */
  out: Block;
  outStride: number;
}

export interface Workspace {
  allocate(words: number): Block;
  /** Frees every block. */
  dispose(): void;
  /** The squared distance from each of `rowCount` rows to `points` points from `first` on, written from `outAt` on. */
  distances(of: Measurement, rowCount: number, first: number, points: number, outAt: number): void;
  /** How many of `length` words are at most `most`. */
  count(list: Block, from: number, length: number, most: number): number;
  /** Lists in `out` which of `length` words lie in (`above`, `most`], counting from `from`. Returns how many do. */
  collect(list: Block, from: number, length: number, above: number, most: number, out: Block): number;
}

const plainWorkspace: Workspace = {
  allocate: (words) => ({ words: new Int32Array(words) }),
  dispose() {},

  distances(
    { rows: { words: rows }, panel: { words: panel }, stride, out, outStride },
    rowCount,
    first,
    points,
    outAt,
  ) {
    for (let point = 0; point < points; point++) {
      const lane = point % PANEL_GROUP;
      const start = (first + point - lane) * stride + lane;
      for (let row = 0; row < rowCount; row++) {
        let dot = 0;
        for (let at = 1; at < stride; at++) {
          const own = rows[row * stride + at];
          const other = panel[start + at * PANEL_GROUP];
          dot = (dot + Math.imul(own >> 16, other >> 16) + Math.imul((own << 16) >> 16, (other << 16) >> 16)) | 0;
        }
        out.words[outAt + row * outStride + point] = rows[row * stride] + panel[start] - 2 * dot;
      }
    }
  },

  count({ words }, from, length, most) {
    let count = 0;
    for (let at = from; at < from + length; at++) if (words[at] <= most) count++;
    return count;
  },

  collect({ words }, from, length, above, most, { words: out }) {
    let found = 0;
    for (let at = 0; at < length; at++) if (words[from + at] > above && words[from + at] <= most) out[found++] = at;
    return found;
  },
};

type Loops = Record<`dense${'Distances' | 'Count' | 'Collect'}`, (...pointersAndCounts: number[]) => number>;

class CoreBlock implements Block {
  private view = new Int32Array(0);

  constructor(
    private readonly memory: WebAssembly.Memory,
    readonly pointer: number,
    private readonly length: number,
  ) {}

  /** A view goes empty when the memory grows. */
  get words(): Int32Array {
    if (this.view.length === 0) this.view = new Int32Array(this.memory.buffer, this.pointer, this.length);
    return this.view;
  }
}

function wasmWorkspace(instance: WasmInstance): Workspace {
  const { core } = instance;
  const loops = core as unknown as Loops;
  const blocks: CoreBlock[] = [];
  const at = (block: Block, word = 0): number => (block as CoreBlock).pointer + 4 * word;
  return {
    allocate(words) {
      try {
        const block = new CoreBlock(core.memory, core.allocate(Math.min(4 * words, 2 ** 31 - 1)) >>> 0, words);
        block.words.fill(0);
        blocks.push(block);
        return block;
      } catch (cause) {
        throw instance.explain(cause);
      }
    },
    dispose() {
      for (const { pointer } of blocks.splice(0)) if (!instance.hasTrapped) core.free(pointer);
    },
    distances: ({ rows, panel, stride, out, outStride }, rowCount, first, points, outAt) =>
      loops.denseDistances(at(rows), rowCount, at(panel, first * stride), points, stride, at(out, outAt), outStride),
    count: (list, from, length, most) => loops.denseCount(at(list, from), length, most),
    collect: (list, from, length, above, most, out) => loops.denseCollect(at(list, from), length, above, most, at(out)),
  };
}

/** Dispose of it when done. Where WebAssembly cannot start, the plain loops give the same results. */
export function openWorkspace(engine: 'wasm' | 'ts'): Workspace {
  const instance = engine === 'wasm' && wasmInstance();
  return !instance || instance instanceof Error ? plainWorkspace : wasmWorkspace(instance);
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}
