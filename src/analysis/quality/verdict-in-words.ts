import type { Label } from './quality-call.ts';

/** A NEG call is good news for a control, so the words depend on what was expected. */
export function verdictInWords(prediction: Label, label: Label | null): string {
  if (prediction === 'POS') {
    return label === 'NEG'
      ? 'These peaks look like mapped R-loops, although the sample is labelled as a negative control.'
      : 'These peaks look like mapped R-loops.';
  }
  return label === 'NEG'
    ? 'These peaks do not look like mapped R-loops, as expected of a negative control.'
    : 'These peaks do not look like mapped R-loops.';
}
