import fc from 'fast-check';

fc.configureGlobal({ seed: 810, numRuns: 100 });
