import { type Random, randomBelow } from './random.ts';

/** Fisher and Yates's shuffle, in place. */
export function shuffle(random: Random, values: Int32Array): Int32Array {
  for (let last = values.length - 1; last > 0; last--) {
    const other = randomBelow(random, last + 1);
    [values[last], values[other]] = [values[other], values[last]];
  }
  return values;
}
