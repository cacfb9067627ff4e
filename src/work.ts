/** A computation that yields wherever it may be paused, so that one version serves sync and async callers. */
export type Work<Outcome = void> = Generator<void, Outcome, void>;

export function complete<Outcome>(work: Work<Outcome>): Outcome {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
