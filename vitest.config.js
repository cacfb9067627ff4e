import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    // These two need more than Node, and have their own commands.
    exclude: ['**/node_modules/**', 'test/runtimes/**', 'test/cluster/**'],
    testTimeout: 120_000,
    maxWorkers: '100%',
  },
});
