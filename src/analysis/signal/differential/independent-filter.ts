import { gather, sequence } from '../../growing-column.ts';
import { adjustLog10P } from '../../stats/adjust-p.ts';
import { lowess } from '../../stats/lowess.ts';
import { mean, quantileOfSorted, sorted } from '../../stats/summary.ts';

const CANDIDATES = 50;
const TOP_SHARE = 0.95;
/** With no more discoveries than this, choosing a threshold would be fitting noise. */
const FEW = 10;

/** How many genes with a mean of at least `threshold` Benjamini and Hochberg's procedure finds. P-values ascend. */
function discoveries(pValues: Float64Array, means: Float64Array, threshold: number, alpha: number): number {
  let tests = 0;
  for (let i = 0; i < means.length; i++) if (means[i] >= threshold) tests++;
  let found = 0;
  for (let i = 0, rank = 0; i < means.length && pValues[i] < alpha; i++)
    if (means[i] >= threshold && (pValues[i] * tests) / ++rank < alpha) found = rank;
  return found;
}

/** The first candidate that is within the noise of the best. */
function firstNearBest(shares: number[], found: number[]): number {
  if (Math.max(...found) <= FEW) return 0;
  const smooth = lowess(shares, found, 1 / 5, 3);
  const noise = Math.sqrt(mean(found.flatMap((value, i) => (value > 0 ? [(value - smooth[i]) ** 2] : []))));
  return Math.max(
    0,
    found.findIndex((value) => value > Math.max(...smooth) - noise),
  );
}

/** Adjusts p-values after setting aside genes too weak to be found (Bourgon, Gentleman and Huber, 2010). */
export function adjustAfterFiltering(
  pValues: Float64Array,
  baseMeans: Float64Array,
  alpha: number,
): { padj: Float64Array; filterThreshold: number } {
  const ascending = sorted(baseMeans);
  const zeroShare = ascending.filter((value) => value === 0).length / ascending.length;
  const topShare = zeroShare < TOP_SHARE ? TOP_SHARE : 1;
  const shares = Array.from({ length: CANDIDATES }, (_, i) =>
    Math.min(1, zeroShare + (i * (topShare - zeroShare)) / (CANDIDATES - 1)),
  );
  const thresholds = shares.map((share) => quantileOfSorted(ascending, share));
  const order = sequence(pValues.length)
    .filter((gene) => !Number.isNaN(pValues[gene]))
    .sort((a, b) => pValues[a] - pValues[b]);
  const [orderedP, orderedMeans] = [gather(pValues, order), gather(baseMeans, order)];
  const found = thresholds.map((threshold) => discoveries(orderedP, orderedMeans, threshold, alpha));
  const filterThreshold = thresholds[firstNearBest(shares, found)];
  const adjusted = adjustLog10P(
    Array.from(pValues, (p, gene) => (Number.isNaN(p) || baseMeans[gene] < filterThreshold ? null : Math.log10(p))),
  );
  return { padj: Float64Array.from(adjusted, (value) => (value === null ? Number.NaN : 10 ** value)), filterThreshold };
}
