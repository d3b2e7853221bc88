import { mean, quantileOfSorted, sorted, variance } from '../../stats/summary.ts';
import { BaseTally } from '../base-tally.ts';

/** NaN where there are too few tiles, or tiles too short, for a variance. */
export interface TileStatistics {
  /** The variance of the tiles' means. */
  lumpy: number;
  /** The variance of the tiles' variances. */
  bumpy: number;
  /** Of the tiles' sums. */
  sums: { min: number; q1: number; median: number; q3: number; max: number; mean: number; variance: number };
}

const TILES = 30;

const varianceOrNaN = (values: number[]): number => (values.length > 1 ? variance(values) : Number.NaN);

/** Cuts a list of `bases` depths, given as runs, into about thirty tiles. The last may be shorter. */
export function tileStatistics(values: number[], lengths: number[], bases: number): TileStatistics {
  const size = Math.max(1, Math.floor(bases / TILES));
  const tallies = Array.from({ length: Math.ceil(bases / size) }, () => new BaseTally());
  for (let run = 0, at = 0; run < values.length; run++) {
    for (const end = at + lengths[run]; at < end; ) {
      const taken = Math.min(end - at, size - (at % size));
      tallies[Math.floor(at / size)].add(values[run], taken);
      at += taken;
    }
  }
  const tiles = tallies.map((tally) => tally.statistics());
  const sums = tiles.map(({ sum }) => sum);
  const [min, q1, median, q3, max] = [0, 0.25, 0.5, 0.75, 1].map((share) => quantileOfSorted(sorted(sums), share));
  return {
    lumpy: varianceOrNaN(tiles.map((tile) => tile.mean)),
    bumpy: varianceOrNaN(tiles.flatMap(({ sd }) => (sd === null ? [] : [sd ** 2]))),
    sums: { min, q1, median, q3, max, mean: mean(sums), variance: varianceOrNaN(sums) },
  };
}
