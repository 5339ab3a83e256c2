import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Generous, because no test here is a test of speed.
const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // Vitest would leave one core idle, which on two is half of them.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // The command runs from its bundle, in processes of its own, so its files would read as untested.
    coverage: { include: ['src/**/*.ts'], exclude: ['src/cli/**'], reporter: ['text', 'html'] },
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.js'], exclude: ['test/services/**'], ...timeouts } },
      // These need more than Node: Chromium, Redis, Python, or the package registry.
      { test: { name: 'services', include: ['test/services/**/*.test.js'], fileParallelism: false, ...timeouts } },
    ],
  },
});
