// The workspace in the core's memory. assembly/dense is the other side.
import type { Pointer } from '../wasm/abi.js';
import type { Core } from '../wasm/core.js';
import { type Block, roundUp, type Workspace } from './workspace.js';

type Loop = (...pointersAndCounts: number[]) => number;
type Loops = Record<`dense${'Distances' | 'Count' | 'Collect' | 'Dots' | 'Gaps' | 'Subtract'}`, Loop>;

class CoreBlock implements Block {
  private asDoubles = new Float64Array(0);
  private asWords = new Int32Array(0);

  constructor(
    private readonly core: Core,
    readonly pointer: Pointer,
    private readonly bytes: number,
  ) {}

  // A view goes empty when the memory grows.
  get doubles(): Float64Array {
    if (this.asDoubles.length === 0) {
      this.asDoubles = new Float64Array(this.core.exports.memory.buffer, this.pointer, this.bytes / 8);
    }
    return this.asDoubles;
  }

  get words(): Int32Array {
    if (this.asWords.length === 0) {
      this.asWords = new Int32Array(this.core.exports.memory.buffer, this.pointer, this.bytes / 4);
    }
    return this.asWords;
  }
}

export class WasmWorkspace implements Workspace {
  private readonly loops: Loops;
  private readonly blocks = new Set<CoreBlock>();

  constructor(private readonly core: Core) {
    this.loops = core.exports as unknown as Loops;
  }

  allocate(bytes: number): Block {
    const size = roundUp(bytes, 8);
    try {
      const block = new CoreBlock(this.core, this.core.allocate(size) >>> 0, size);
      block.doubles.fill(0);
      this.blocks.add(block);
      return block;
    } catch (cause) {
      throw this.core.explainTrap(cause);
    }
  }

  free(block: CoreBlock): void {
    if (this.blocks.delete(block) && !this.core.hasTrapped) this.core.exports.free(block.pointer);
  }

  dispose(): void {
    for (const block of this.blocks) this.free(block);
  }

  distances(
    rows: CoreBlock,
    rowCount: number,
    panel: CoreBlock,
    first: number,
    points: number,
    stride: number,
    out: CoreBlock,
    outAt: number,
    outStride: number,
  ): void {
    const from = panel.pointer + 4 * first * stride;
    this.loops.denseDistances(rows.pointer, rowCount, from, points, stride, out.pointer + 4 * outAt, outStride);
  }

  count(list: CoreBlock, from: number, length: number, most: number): number {
    return this.loops.denseCount(list.pointer + 4 * from, length, most);
  }

  collect(list: CoreBlock, from: number, length: number, above: number, most: number, out: CoreBlock): number {
    return this.loops.denseCollect(list.pointer + 4 * from, length, above, most, out.pointer);
  }

  dots(
    rows: CoreBlock,
    from: number,
    count: number,
    stride: number,
    x: CoreBlock,
    length: number,
    out: CoreBlock,
  ): void {
    this.loops.denseDots(rows.pointer + 8 * from, count, stride, x.pointer, length, out.pointer);
  }

  gaps(rows: CoreBlock, count: number, x: CoreBlock, length: number, out: CoreBlock): void {
    this.loops.denseGaps(rows.pointer, count, x.pointer, length, out.pointer);
  }

  subtract(rows: CoreBlock, count: number, length: number, factors: CoreBlock, out: CoreBlock, outAt: number): void {
    this.loops.denseSubtract(rows.pointer, count, length, factors.pointer, out.pointer + 8 * outAt);
  }
}
