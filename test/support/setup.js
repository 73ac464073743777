import fc from 'fast-check';

// Seeded, so that a failure can be repeated. SEED tries other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261220), numRuns: 300 });
