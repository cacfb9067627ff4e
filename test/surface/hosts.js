// The five calls for hosts without JavaScript. test/runtimes/header.c has the layouts and numbers that go with them.
export default {
  entries: './allot.h',
  wasm: { exports: 'allotOpen allotFeed allotSolve allotClose allotError' },
};
