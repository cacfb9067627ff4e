export * from './solve.ts';
export * from './stream.ts';
