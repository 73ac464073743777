import { defineConfig } from 'vitest/config';

const test = { testTimeout: 120_000, hookTimeout: 120_000, setupFiles: ['test/support/setup.js'] };

// Vite leaves .cts files as they are unless told otherwise.
const oxc = { include: /\.c?ts$/ };

export default defineConfig({
  test: {
    projects: [
      { oxc, test: { ...test, name: 'unit', include: ['test/*.test.js'] } },
      { oxc, test: { ...test, name: 'browser', include: ['test/browser/*.test.js'] } },
    ],
  },
});
