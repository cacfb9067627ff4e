// The two records that the host reads and writes. Every field is an f64; src/engines/engine.ts explains them.

@unmanaged
export class Plan {
  budget: f64 = 0;
  ratio: f64 = 0;
  targetShare: f64 = 0;
  headroom: f64 = 0;
  divisor: f64 = 0;
  followsBest: f64 = 0;
  probesBlocks: f64 = 0;
  concave: f64 = 0;
  gainShare: f64 = 0;
  skipCost: f64 = 0;
}

@unmanaged
export class Counters {
  items: f64 = 0;
  queries: f64 = 0;
  peakRetained: f64 = 0;
  peakRungs: f64 = 0;
  peak: f64 = 0;
  gateThreshold: f64 = -1;
  bufferSize: f64 = 0;
}
