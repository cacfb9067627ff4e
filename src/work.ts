/** A computation that yields wherever it may be paused, so that one version serves sync and async callers. */
export type Work<Outcome = void> = Generator<void, Outcome, void>;

export function complete<Outcome>(work: Work<Outcome>): Outcome {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Gives up on the work, with no outcome, once the caller has stopped. */
export function* unlessStopped<Outcome>(
  work: Work<Outcome | undefined>,
  control: { isStopped?: boolean },
): Work<Outcome | undefined> {
  try {
    while (!control.isStopped) {
      const step = work.next();
      if (step.done) return step.value;
      yield;
    }
    return undefined;
  } finally {
    work.return(undefined);
  }
}
