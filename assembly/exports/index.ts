export * from './branching.ts';
export * from './duals.ts';
export * from './solve.ts';
export * from './stream.ts';
