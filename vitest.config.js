import { defineConfig } from 'vitest/config';

// No test uses the network, and Node spends over 100 ms on these certificates in each process that a test starts.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    // These two need more than Node, and have their own commands.
    exclude: ['**/node_modules/**', 'test/runtimes/**', 'test/cluster/**'],
    // Tests import the built package, as users do. Vitest's own loader would make its hot loops several times slower.
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 120_000,
    maxWorkers: '100%',
  },
});
