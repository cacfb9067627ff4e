/** Threads, or workers on other machines. Tasks, outcomes and what the tasks share are plain JSON. */
export interface Crew<Shared, Task, Outcome> {
  /**
   * Has every task done. `onOutcome` gets each outcome once, in the order of the tasks, and may throw to end the round.
   * After the crew's signal, it rejects with the signal's reason.
   */
  round(shared: Shared, tasks: Task[], onOutcome: (outcome: Outcome) => void): Promise<void>;
  close(): Promise<void>;
}
