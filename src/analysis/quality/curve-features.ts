import { pearson } from '../stats/correlation.ts';
import { mean } from '../stats/summary.ts';

export const FEATURE_NAMES = ['apex', 'apexOverEdges', 'apexOverFlanks', 'roughness', 'symmetry', 'tentLikeness'];

const signedLog = (value: number): number => Math.sign(value) * Math.log1p(Math.abs(value));
// Good curves crowd just under r = 1; Fisher's transform spreads them out.
const spread = (r: number | null): number => Math.atanh(0.9999 * (r ?? 0));

/** The shape of a Z curve of 201 points, 50 bases apart, in the order of FEATURE_NAMES. */
export function curveFeatures(z: number[]): number[] {
  const apex = mean(z.slice(98, 103));
  const edges = mean([...z.slice(0, 10), ...z.slice(-10)]);
  const flanks = mean([...z.slice(78, 83), ...z.slice(118, 123)]);
  const bends = z.slice(2).map((value, i) => (value - 2 * z[i + 1] + z[i]) ** 2);
  const range = Math.max(...z) - Math.min(...z);
  const tent = z.map((_, i) => -Math.abs(i - 100));
  return [
    signedLog(apex),
    signedLog(apex - edges),
    signedLog(apex - flanks),
    // A flat curve counts as rough: it has no shape to be smooth about.
    range > 0 ? Math.log(Math.sqrt(mean(bends)) / range + 1e-4) : 0,
    spread(pearson(z, z.toReversed())),
    spread(pearson(z, tent)),
  ];
}
