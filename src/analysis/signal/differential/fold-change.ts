import type { GeneCounts } from './gene-counts.ts';

const RIDGE = 1e-6 / Math.LN2 ** 2;
const MAX_ROUNDS = 100;
const TOLERANCE = 1e-8;

/** The two groups' normalised means under the negative binomial model, by iteratively reweighted least squares. */
export function fitLevels(gene: GeneCounts, dispersion: number): Float64Array {
  // Starting at the plain means, which are already close, keeps the steps from overshooting on wild counts.
  const levels = gene.groupMeans.slice();
  const [weights, responses] = [
    [0, 0],
    [0, 0],
  ];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    for (let group = 0; group < 2; group++) {
      weights[group] = 0;
      responses[group] = 0;
      for (const sample of gene.members[group]) {
        const mean = gene.expected(sample, levels);
        const weight = gene.weight(sample, dispersion, levels);
        weights[group] += weight;
        responses[group] += weight * (Math.log(mean / gene.sizeFactors[sample]) + gene.counts[sample] / mean - 1);
      }
    }
    // The normal equations of an intercept and a log fold change, each with the ridge.
    const all = weights[0] + weights[1] + RIDGE;
    const both = responses[0] + responses[1];
    const change = (all * responses[1] - weights[1] * both) / (all * (weights[1] + RIDGE) - weights[1] ** 2);
    const intercept = (both - weights[1] * change) / all;
    const [denominator, numerator] = [Math.exp(intercept), Math.exp(intercept + change)];
    const moved = Math.abs(levels[0] / denominator - 1) + Math.abs(levels[1] / numerator - 1);
    levels[0] = denominator;
    levels[1] = numerator;
    if (moved < TOLERANCE) break;
  }
  return levels;
}

/** Of the log2 fold change. */
export function standardError(gene: GeneCounts, dispersion: number, levels: Float64Array): number {
  return (
    Math.sqrt(1 / gene.groupWeight(0, dispersion, levels) + 1 / gene.groupWeight(1, dispersion, levels)) / Math.LN2
  );
}
