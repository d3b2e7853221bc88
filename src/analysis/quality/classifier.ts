import { fitLogistic, logistic } from '../stats/logistic-regression.ts';
import { mean, standardDeviation } from '../stats/summary.ts';

export interface ClassifierSettings {
  /** The ridge penalty on standardised features. */
  penalty: number;
  /** POS is a probability above this. */
  threshold: number;
}

/** Coefficients apply to the features as they are, in the order of FEATURE_NAMES. */
export interface Classifier {
  intercept: number;
  coefficients: number[];
  threshold: number;
}

export function probabilityOfPositive({ intercept, coefficients }: Classifier, features: number[]): number {
  return logistic(features.reduce((total, value, index) => total + value * coefficients[index], intercept));
}

/** The two classes weigh the same in total, since failed experiments are rare among published ones. */
export function fitClassifier(
  examples: readonly { features: number[]; positive: boolean }[],
  { penalty, threshold }: ClassifierSettings,
): Classifier {
  const columns = examples[0].features.map((_, index) => examples.map(({ features }) => features[index]));
  const centres = columns.map(mean);
  const scales = columns.map((column) => standardDeviation(column) || 1);
  const positiveShare = mean(examples.map(({ positive }) => Number(positive)));
  const [intercept, ...slopes] = fitLogistic(
    examples.map(({ features }) => features.map((value, index) => (value - centres[index]) / scales[index])),
    examples.map(({ positive }) => positive),
    examples.map(({ positive }) => 0.5 / (positive ? positiveShare : 1 - positiveShare)),
    penalty,
  );
  const coefficients = slopes.map((slope, index) => slope / scales[index]);
  return {
    intercept: coefficients.reduce((total, value, index) => total - value * centres[index], intercept),
    coefficients,
    threshold,
  };
}
