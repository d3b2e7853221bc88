import fc from 'fast-check';
import { eachInterval } from '../../src/analysis/intervals/interval-set.ts';

export const arbitraryIntervals = (length, longest, options = {}) =>
  fc.array(
    fc
      .tuple(
        fc.constantFrom('chr1', 'chr2', 'chr10'),
        fc.integer({ min: 0, max: length - 1 }),
        fc.integer({ min: 1, max: longest }),
      )
      .map(([chrom, start, size]) => ({ chrom, start, end: Math.min(length, start + size) })),
    { maxLength: 40, size: 'max', ...options },
  );

export const lengthsOf = (length) => new Map(['chr1', 'chr2', 'chr10'].map((chrom) => [chrom, length]));
export const overlap = (a, b) => a.chrom === b.chrom && a.start < b.end && b.start < a.end;
export const naivePairs = (left, right) =>
  left.reduce((total, a) => total + right.filter((b) => overlap(a, b)).length, 0);
export const plain = (set) => [...eachInterval(set)].map(({ chrom, start, end }) => ({ chrom, start, end }));
export const basesOf = (intervals) =>
  new Set(
    intervals.flatMap(({ chrom, start, end }) =>
      Array.from({ length: end - start }, (_, i) => `${chrom}:${start + i}`),
    ),
  );
