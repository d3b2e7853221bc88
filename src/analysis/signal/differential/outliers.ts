import type { GeneCounts } from './gene-counts.ts';
import { trimmedMean } from './trend.ts';

const MIN_GROUP = 3;
const MIN_DISPERSION = 0.04;

/** A variance that one wild count cannot inflate. The factor makes up for what trimming takes away. */
function trimmedVariance(values: number[]): number {
  const [share, factor] = values.length <= 3 ? [1 / 3, 2.04] : values.length <= 23 ? [1 / 4, 1.86] : [1 / 8, 1.51];
  const centre = trimmedMean(values, share);
  return (
    factor *
    trimmedMean(
      values.map((value) => (value - centre) ** 2),
      share,
    )
  );
}

/** The 0.99 quantile of F(2, df), which has a closed form. */
const cutoffFor = (df: number): number => (df / 2) * (100 ** (2 / df) - 1);

/** The largest Cook's distance among groups of three or more (NaN without any), and whether it voids the test. */
export function judgeOutlier(
  gene: GeneCounts,
  dispersion: number,
  levels: Float64Array,
): { maxCooks: number; isOutlier: boolean } {
  const { members, counts, normalised, baseMean } = gene;
  const judged = members.filter((samples) => samples.length >= MIN_GROUP);
  if (judged.length === 0) return { maxCooks: Number.NaN, isOutlier: false };
  const variance = Math.max(...judged.map((samples) => trimmedVariance(samples.map((sample) => normalised[sample]))));
  const robustDispersion = Math.max(MIN_DISPERSION, (variance - baseMean) / baseMean ** 2);
  let [maxCooks, suspect] = [0, 0];
  for (const samples of judged) {
    const group = gene.groups[samples[0]];
    const groupWeight = gene.groupWeight(group, dispersion, levels);
    for (const sample of samples) {
      const mean = gene.sizeFactors[sample] * levels[group];
      const leverage = gene.weight(sample, dispersion, levels) / groupWeight;
      const pearson = (counts[sample] - mean) ** 2 / (mean + robustDispersion * mean ** 2);
      const distance = ((pearson / 2) * leverage) / (1 - leverage) ** 2;
      if (distance > maxCooks) [maxCooks, suspect] = [distance, counts[sample]];
    }
  }
  // A count that three others exceed is not what drives the result.
  return {
    maxCooks,
    isOutlier: maxCooks > cutoffFor(counts.length - 2) && counts.filter((count) => count > suspect).length < 3,
  };
}
