/** Threads that run the exported functions of one module. */
export interface Threads {
  call<T>(name: string, request: object): Promise<T>;
  /** Ends the threads at once, whatever they are doing. */
  close(): Promise<void>;
}

export async function startThreads(module: URL, count: number): Promise<Threads> {
  // Loaded here, so that a run on one thread does not wait for it.
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({ filename: module.href, minThreads: count, maxThreads: count });
  return {
    call: (name, request) => pool.run(request, { name }),
    close: () => pool.destroy(),
  };
}
