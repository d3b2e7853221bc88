import fc from 'fast-check';
import { expect, test } from 'vitest';
import { setOf } from '../../src/analysis/intervals/interval-list.ts';
import { mergeIntervals } from '../../src/analysis/intervals/merge.ts';
import { DEFAULT_CLASSIFIER } from '../../src/analysis/quality/default-classifier.ts';
import { qualityCall } from '../../src/analysis/quality/quality-call.ts';
import { localZ, rlfsTest, summariseRlfsTest } from '../../src/analysis/quality/rlfs-test.ts';
import { randomBelow, sampleIndexes, seededRandom } from '../../src/analysis/stats/random.ts';
import { arbitraryIntervals, basesOf, lengthsOf, naivePairs, plain } from '../support/intervals.ts';

test('merging keeps the bases, and leaves nothing that touches', () => {
  fc.assert(
    fc.property(arbitraryIntervals(300, 20), (intervals) => {
      const merged = plain(mergeIntervals(setOf(intervals)));
      expect(basesOf(merged)).toEqual(basesOf(intervals));
      expect(merged.filter((a, i) => a.chrom === merged[i + 1]?.chrom && a.end >= merged[i + 1].start)).toEqual([]);
    }),
  );
});

test.each([
  [40, 15, 1],
  [30_000, 7000, 250],
])('on chromosomes of %i bases, shifts and permutations equal a naive count', (length, longest, stepSize) => {
  const intervals = arbitraryIntervals(length, longest, { maxLength: 12 });
  const property = fc.property(intervals, intervals, fc.integer(), (peaks, features, seed) => {
    const rlfs = mergeIntervals(setOf(features));
    const merged = plain(rlfs);
    const result = rlfsTest(setOf(peaks), rlfs, lengthsOf(length), { permutations: 5, stepSize, seed });
    const moved = (by) => peaks.map(({ chrom, start, end }) => ({ chrom, start: start + by, end: end + by }));
    expect(result.overlaps).toEqual(localZ(result).map(({ shift }) => naivePairs(moved(shift), merged)));

    const random = seededRandom(seed);
    const permuted = [0, 0, 0, 0, 0];
    for (const chrom of [...rlfs.rows.keys()].filter((name) => peaks.some((peak) => peak.chrom === name))) {
      for (let i = 0; i < 5; i++) {
        const offset = randomBelow(random, length);
        const pieces = [...moved(offset), ...moved(offset - length)].filter((piece) => piece.chrom === chrom);
        permuted[i] += naivePairs(pieces, merged);
      }
    }
    expect(result.permuted).toEqual(permuted);
    expect(result.peaksTested).toBe(peaks.filter(({ chrom }) => rlfs.rows.has(chrom)).length);
  });
  fc.assert(property, { numRuns: 40 });
});

test('p counts ties against the peaks, and z divides by n − 1', () => {
  expect(summariseRlfsTest(3, [2, 4, 6], [1, 6, 1])).toMatchObject({ observed: 6, mean: 4, sd: 2, z: 1, p: 0.5 });
});

test('without spread in the permutations there is no z, and the call is NEG with the reason', () => {
  const call = qualityCall(summariseRlfsTest(3, Array(100).fill(0), Array(201).fill(3)), DEFAULT_CLASSIFIER);
  expect(call).toMatchObject({ prediction: 'NEG', probability: null });
  expect(call.reasons).toEqual([
    'Every permutation of the 3 peaks tested gave the same count, so there is no Z score. The call is NEG for lack of evidence.',
  ]);
});

test('POS needs all four criteria', () => {
  const permuted = Array.from({ length: 100 }, (_, i) => 1000 + i);
  const tent = Array.from({ length: 201 }, (_, i) => 4000 - 20 * Math.abs(i - 100));
  const call = (overlaps, nulls = permuted, threshold = 0) =>
    qualityCall(summariseRlfsTest(9, nulls, overlaps), { ...DEFAULT_CLASSIFIER, threshold });
  expect(call(tent, permuted, DEFAULT_CLASSIFIER.threshold).prediction).toBe('POS');
  const failed = ({ prediction, criteria }) => [prediction, ...Object.keys(criteria).filter((name) => !criteria[name])];
  expect(failed(call(tent, permuted.fill(4000, 0, 5).slice()))).toEqual(['NEG', 'significant']);
  permuted.fill(1000, 0, 5);
  expect(failed(call(tent, permuted.with(0, 1e6)))).toEqual(['NEG', 'apexPositive']);
  expect(failed(call(tent.with(200, 4000)))).toEqual(['NEG', 'apexAboveEdges']);
  expect(failed(call(tent, permuted, 1))).toEqual(['NEG', 'classifiedPositive']);
});

test('sampling gives each index the same chance', () => {
  const random = seededRandom(1);
  const hits = Array(10).fill(0);
  for (let round = 0; round < 10_000; round++) for (const index of sampleIndexes(random, 10, 3)) hits[index]++;
  expect(hits.reduce((a, b) => a + b)).toBe(30_000);
  for (const value of hits) expect(Math.abs(value - 3000)).toBeLessThan(200);
});
