import { sequence } from '../../growing-column.ts';
import { mean, sorted } from '../../stats/summary.ts';
import { MIN_INFORMATIVE } from './gene-dispersion.ts';

/** The typical dispersion at a mean count is a0 + a1 / mean. */
export type Trend = [a0: number, a1: number];

const MAX_ROUNDS = 11;
const MAX_STEPS = 50;

export const trendAt = ([a0, a1]: Trend, baseMean: number): number => a0 + a1 / baseMean;

export function trimmedMean(values: ArrayLike<number>, share: number): number {
  const dropped = Math.floor(values.length * share);
  return mean(sorted(values).subarray(dropped, values.length - dropped));
}

/** A gamma regression with identity link: least squares, weighted again and again by 1 / fit². */
function gammaRegression(genes: Int32Array, means: Float64Array, estimates: Float64Array, start: Trend): Trend {
  let trend = start;
  for (let step = 0; step < MAX_STEPS; step++) {
    let [w, wx, wxx, wy, wxy] = [0, 0, 0, 0, 0];
    for (const gene of genes) {
      const weight = 1 / trendAt(trend, means[gene]) ** 2;
      const x = 1 / means[gene];
      w += weight;
      wx += weight * x;
      wxx += weight * x * x;
      wy += weight * estimates[gene];
      wxy += weight * x * estimates[gene];
    }
    const slope = (w * wxy - wx * wy) / (w * wxx - wx * wx);
    let next: Trend = [(wy - slope * wx) / w, slope];
    if (!next.every(Number.isFinite)) return next;
    // A gamma mean must be positive, so a step that overshoots is shortened.
    while (genes.some((gene) => trendAt(next, means[gene]) <= 0))
      next = [(next[0] + trend[0]) / 2, (next[1] + trend[1]) / 2];
    const hasSettled = next.every((value, i) => Math.abs(value - trend[i]) <= 1e-6 * Math.abs(value));
    trend = next;
    if (hasSettled) break;
  }
  return trend;
}

/** Null if dispersion does not fall with the mean towards a positive floor. */
export function parametricTrend(means: Float64Array, estimates: Float64Array): Trend | null {
  const informative = sequence(means.length).filter((gene) => estimates[gene] > MIN_INFORMATIVE);
  let trend: Trend = [0.1, 1];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const before = trend;
    const typical = informative.filter((gene) => {
      const ratio = estimates[gene] / trendAt(before, means[gene]);
      return ratio > 1e-4 && ratio < 15;
    });
    trend = gammaRegression(typical, means, estimates, before);
    if (!trend.every((value) => value > 0 && Number.isFinite(value))) return null;
    if (Math.log(trend[0] / before[0]) ** 2 + Math.log(trend[1] / before[1]) ** 2 < 1e-6) return trend;
  }
  return null;
}

export function constantTrend(estimates: Float64Array): Trend {
  return [
    trimmedMean(
      estimates.filter((estimate) => estimate > MIN_INFORMATIVE / 10),
      0.001,
    ),
    0,
  ];
}
