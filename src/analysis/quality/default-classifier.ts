import type { Classifier } from './classifier.ts';

/** What `rlbase train` gives on RLBase's catalog; a test holds the two together. */
export const DEFAULT_CLASSIFIER: Classifier = {
  intercept: -4.296467793308093,
  coefficients: [
    0.34619727079809837, 0.16877135616159597, -0.12817315564393256, -0.3835186286074657, 0.3326607586457783,
    0.7168951172281073,
  ],
  threshold: 0.6,
};
