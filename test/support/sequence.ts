import { randomBelow, seededRandom } from '../../src/analysis/stats/random.ts';

export const lettersOf = (text) => new TextEncoder().encode(text);

export const placed = (text, more = {}) => ({
  name: 'generated',
  chrom: 'generated',
  start: 0,
  strand: '+',
  letters: lettersOf(text),
  ...more,
});

/** Repeat a letter in `alphabet` to make it commoner. */
export function generatedDna(length, seed, alphabet = 'ACGT') {
  const random = seededRandom(seed);
  return Array.from({ length }, () => alphabet[randomBelow(random, alphabet.length)]).join('');
}

const PAIRS = { A: 'T', C: 'G', G: 'C', T: 'A', U: 'A', R: 'Y', Y: 'R', N: 'N' };
export const otherStrand = (text) => [...text].reduce((paired, letter) => PAIRS[letter] + paired, '');
