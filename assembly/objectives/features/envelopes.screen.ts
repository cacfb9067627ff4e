import { floatDot, fourDots } from '../../vec/floats.wasm.ts';
import { Floats, floats, roundUp } from '../../vec/pointers.wasm.ts';
import { Ints, ints } from '../../vec/vector.ts';

/** A bit for each of four products that is not below `stretch`. */
function passesOf(products: v128, stretch: f32): i32 {
  return 15 ^ i32x4.bitmask(f32x4.lt(products, f32x4.splat(stretch)));
}

/**
 * Linear tests: a row x ≥ 0 passes one if weights·x reaches the row's stretch, which is at least 1.
 *
 * The tests are the leaves of a tree, in which a node holds the largest of its four children's weights, column by
 * column. What fails a node fails all below it, so most rows cost one dot product, however many rungs there are.
 */
export class Envelopes {
  /** The children of node n are 4n + 1 to 4n + 4. */
  private nodes: Floats = floats(0);
  private nodeCount: i32 = 0;
  private room: i32 = 0;
  /** After `descend`: the first `passedCount` are the tests that the row has passed. */
  passed: Ints = ints(0);
  passedCount: i32 = 0;
  private tests: i32 = 0;
  /** The leaves lie on two levels. The tests begin on the deeper one, so that those under one node are neighbours. */
  private firstLeaf: i32 = 0;
  private firstDeepLeaf: i32 = 0;

  /** `width` is a multiple of 4. */
  constructor(private width: i32) {}

  /** Call `setTest` for each test after this, and then `join`. */
  reset(tests: i32): void {
    this.tests = tests;
    this.firstLeaf = (tests + 1) / 3;
    this.firstDeepLeaf = 0;
    for (let leaves = 1; leaves < tests; leaves *= 4) this.firstDeepLeaf += leaves;
    const count = 1 + roundUp(this.firstLeaf + tests - 1, 4);
    this.nodeCount = count;
    this.passedCount = 0;
    if (count > this.room) {
      this.room = 2 * count;
      this.nodes = floats(f64(this.room) * this.width);
      this.passed = ints(this.room);
    }
    memory.fill(changetype<usize>(this.nodes), 0, usize(count * this.width) << 2);
  }

  @inline
  private weightsOf(node: i32): Floats {
    return this.nodes.from(node * this.width);
  }

  /** The test that slopes·x reaches `height`. Weights too small for an f32 are rounded up. */
  setTest(place: i32, slopes: Floats, height: f64): void {
    const node = this.firstDeepLeaf + place;
    const weights = this.weightsOf(node < this.firstLeaf + this.tests ? node : node - this.tests);
    const least = f32x4.splat(f32.MIN_NORMAL_VALUE);
    // Infinite weights give infinity or NaN, and both pass.
    const factor = f32x4.pmax(f32x4.splat(height > 0 ? f32(1 / height) : f32.POSITIVE_INFINITY), least);
    for (let at = 0; at < this.width; at += 4) {
      weights.setLanes(at, f32x4.pmax(f32x4.mul(factor, slopes.lanes(at)), least));
    }
  }

  join(): void {
    for (let node = this.nodeCount - 1; node > 0; node--) {
      const child = this.weightsOf(node);
      const parent = this.weightsOf((node - 1) >> 2);
      for (let at = 0; at < this.width; at += 4) parent.setLanes(at, f32x4.pmax(parent.lanes(at), child.lanes(at)));
    }
  }

  @inline
  mayPass(x: Floats, stretch: f64): bool {
    return !(floatDot(x, this.nodes, this.width) < stretch);
  }

  /** A bit for each of four rows that passes the root. */
  @inline
  mayFourPass(rows: Floats): i32 {
    return passesOf(fourDots(this.nodes, rows, this.width), 1);
  }

  /** Lists the tests below a node that `x` has passed. */
  descend(x: Floats, stretch: f32, node: i32): void {
    if (node >= this.firstLeaf) {
      const place = node - this.firstDeepLeaf;
      this.passed[this.passedCount++] = place < 0 ? place + this.tests : place;
      return;
    }
    const first = 4 * node + 1;
    let passed = passesOf(fourDots(x, this.weightsOf(first), this.width), stretch);
    for (; passed; passed &= passed - 1) this.descend(x, stretch, first + ctz(passed));
  }
}
