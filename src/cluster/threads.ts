/** Threads that run the exported functions of one module. */
export interface Threads {
  call<T>(name: string, request: object): Promise<T>;
  /** Ends the threads at once, whatever they are doing. */
  close(): Promise<void>;
}

/** V8 would reserve far more for each thread's code, and abort under a scheduler's limit on address space. */
const CODE_MEGABYTES = 32;

export async function startThreads(module: URL, count: number): Promise<Threads> {
  // Loaded here, so that a run on one thread does not wait for it.
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({
    filename: module.href,
    minThreads: count,
    maxThreads: count,
    resourceLimits: { codeRangeSizeMb: CODE_MEGABYTES },
  });
  return {
    call: (name, request) => pool.run(request, { name }),
    close: () => pool.destroy(),
  };
}
