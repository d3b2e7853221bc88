import { quantileOfSorted, sorted } from './summary.ts';

export interface BoxPlot {
  whiskerLow: number;
  hingeLow: number;
  median: number;
  hingeHigh: number;
  whiskerHigh: number;
}

/** Tukey's hinges and whiskers, as R's `boxplot.stats`. There must be at least one value. */
export function boxPlot(values: ArrayLike<number>): BoxPlot {
  const ascending = sorted(values);
  const half = Math.ceil(ascending.length / 2);
  const hingeLow = quantileOfSorted(ascending.subarray(0, half), 0.5);
  const hingeHigh = quantileOfSorted(ascending.subarray(-half), 0.5);
  const reach = 1.5 * (hingeHigh - hingeLow);
  return {
    whiskerLow: ascending.find((value) => value >= hingeLow - reach) ?? hingeLow,
    hingeLow,
    median: quantileOfSorted(ascending, 0.5),
    hingeHigh,
    whiskerHigh: ascending.findLast((value) => value <= hingeHigh + reach) ?? hingeHigh,
  };
}
