import { defineConfig } from 'vitest/config';

const test = { testTimeout: 120_000, hookTimeout: 120_000, setupFiles: ['test/support/setup.js'] };

export default defineConfig({
  test: {
    projects: [
      { test: { ...test, name: 'unit', include: ['test/*/*.test.js'], exclude: ['test/web/*'] } },
      { test: { ...test, name: 'browser', include: ['test/web/*.test.js'] } },
    ],
  },
});
