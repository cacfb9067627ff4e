import { defineConfig } from 'vitest/config';

// No test uses the network, and Node spends over 100 ms on these certificates in each process that a test starts.
delete process.env.NODE_EXTRA_CA_CERTS;

/** test/runtimes and test/cluster need more than Node, and have their own commands. */
const project = (name, include, isolate) => ({
  test: {
    name,
    include,
    isolate,
    // Tests import the built package, as users do. Vitest's own loader would make its hot loops slower.
    server: { deps: { external: [/\/dist\//] } },
    setupFiles: ['test/support/checks.js'],
    testTimeout: 120_000,
  },
});

export default defineConfig({
  test: {
    projects: [
      // These share their workers, in which the library is then compiled once.
      project('library', ['test/{library,io}/*.test.js'], false),
      project('command', ['test/{cli,formats}/*.test.js', 'test/*.test.js'], true),
    ],
    // A project that had its own number would not heed --maxWorkers.
    maxWorkers: '100%',
  },
});
