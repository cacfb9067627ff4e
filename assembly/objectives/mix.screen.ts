// Takes the other parts' bounds off each threshold, and leaves the rest to one part's own screen, which may then stop as
// early as it does alone.
import { Row } from '../model/item.ts';
import { NO_STATE } from '../model/kernel.ts';
import { Screen, Test, Tests } from '../model/screen.ts';
import { NO_DOUBLES, withRoom } from '../vec/lists.ts';
import { addScaled, cast, Doubles, fill } from '../vec/vector.ts';
import { MixDuals, MixKernel, MixState } from './mix.ts';

/** The exact sum and the screen's each round twice for a part, by 1.2e-16. This covers thousands of parts. */
const MARGIN: f64 = 1e-11;
/** More than those roundings lose to underflow. */
const UNDERFLOW: f64 = 1e-300;

/** Lists the test as one part sees it. */
function addForPart(own: Tests, test: Test, part: i32, threshold: f64): void {
  if (test.duals) own.add(NO_STATE, cast<MixDuals>(test.duals).parts[part], threshold);
  else own.add(cast<MixState>(test.state).parts[part], null, threshold);
}

export class MixScreen extends Screen {
  /** The part whose own screen has the last word, or -1. */
  private judge: i32 = -1;
  private version: f64 = -1;
  private tests: Tests[] = [];
  private row: Row = new Row();
  private bounds: Doubles = NO_DOUBLES;
  /** For each test, the weighted bounds of all parts but the judge. */
  private sums: Doubles = NO_DOUBLES;

  constructor(
    private kernel: MixKernel,
    private screens: (Screen | null)[],
  ) {
    super();
    for (let part = 0; part < screens.length; part++) {
      const screen = screens[part];
      this.tests.push(new Tests());
      if (screen && !screen.hasBounds) this.judge = part;
    }
    if (this.judge >= 0) this.testsDuals = cast<Screen>(screens[this.judge]).testsDuals;
  }

  answer(row: Row, tests: Tests): bool {
    const count = tests.length;
    const sums = withRoom(this.sums, count);
    this.sums = sums;
    this.bounds = withRoom(this.bounds, count);
    fill(sums, 0, count);
    for (let part = 0; part < this.screens.length; part++) {
      if (part === this.judge) continue;
      this.findBounds(part, row, tests);
      addScaled(sums, 0, this.bounds, 0, this.kernel.parts[part].weight, count);
    }
    this.version = tests.version;
    if (this.judge >= 0) return this.askJudge(row, tests);
    let any = false;
    for (let place = 0; place < count; place++)
      if (tests.at(place).settle(sums[place] * (1 + MARGIN) + UNDERFLOW)) any = true;
    return any;
  }

  private rowOf(part: i32, all: Row): Row {
    // The row of a matrix stays in f32.
    if (all.length === this.kernel.parts[part].width) return all;
    const view = this.kernel.viewOf(all.item(), part);
    this.row.source = view.data;
    this.row.point(all.index, view.start, view.length);
    return this.row;
  }

  /** The part's own bounds, or else its exact gains and worths. */
  private findBounds(part: i32, row: Row, tests: Tests): void {
    const own = this.tests[part];
    const screen = this.screens[part];
    if (this.version !== tests.version) {
      own.clear();
      for (let place = 0; place < tests.length; place++) addForPart(own, tests.at(place), part, 0);
    }
    if (screen && screen.bound(this.rowOf(part, row), own, this.bounds)) return;
    const kernel = this.kernel.parts[part].kernel;
    const view = this.kernel.viewOf(row.item(), part);
    kernel.select(view);
    for (let place = 0; place < own.length; place++) {
      const duals = own.at(place).duals;
      this.bounds[place] = duals ? duals.worth(view) : kernel.gain(own.at(place).state, 0, 1);
    }
  }

  private askJudge(row: Row, tests: Tests): bool {
    const judge = this.judge;
    const own = this.tests[judge];
    own.clear();
    for (let place = 0; place < tests.length; place++) {
      const lacking = tests.at(place).threshold * tests.stretch * (1 - MARGIN) - this.sums[place] - UNDERFLOW;
      addForPart(own, tests.at(place), judge, lacking / this.kernel.parts[judge].weight);
    }
    const any = cast<Screen>(this.screens[judge]).answer(this.rowOf(judge, row), own);
    for (let place = 0; place < tests.length; place++) tests.at(place).passed = any && own.at(place).passed;
    return any;
  }
}
