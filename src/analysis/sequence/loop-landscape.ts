import { BASE_INDEX, type PlacedSequence, reverseComplement } from './letters.ts';
import type { RlooperOptions } from './rlooper-options.ts';
import { type Superhelix, superhelixOf } from './superhelix.ts';

/** RNA:DNA hybrid minus DNA duplex, in hundredths of a kcal/mol. Rows are the 5' base: A, C, G, T. */
const STEP_ENERGIES = [
  [60, -16, -12, -12],
  [45, 34, 97, 38],
  [-10, -16, -36, -6],
  [28, 50, 45, 80],
];

/**
 * Every loop of a molecule. Offsets run from 5' to 3' along the non-template strand, twice around a ring. A loop
 * is the offset of its first base and its length.
 */
export interface LoopLandscape {
  bases: number;
  minLength: number;
  maxLength: number;
  superhelix: Superhelix;
  lengthEnergies: Float64Array;
  /** Whole numbers, so that loops of equal energy tie exactly. */
  stepSums: Float64Array;
  stepUnit: number;
  /** How many bases from each offset on are free of ambiguity codes, which no loop may hold. */
  clearRuns: Int32Array;
  /** The most favourable value from each index on. They bound the energy of a loop and all its extensions. */
  bestLengthEnergies: Float64Array;
  bestStepSums: Float64Array;
}

function bestOnwards(values: Float64Array, better: (a: number, b: number) => number): Float64Array {
  const best = values.slice();
  for (let i = best.length - 2; i >= 0; i--) best[i] = better(best[i], best[i + 1]);
  return best;
}

export function loopLandscape(sequence: PlacedSequence, options: RlooperOptions, maxLength: number): LoopLandscape {
  const sense = sequence.strand === '+' ? sequence.letters : reverseComplement(sequence.letters);
  const bases = sense.length;
  const offsets = options.circular ? 2 * bases : bases;
  const baseAt = (offset: number): number => BASE_INDEX[sense[offset % bases]];

  const stepSums = new Float64Array(offsets);
  for (let offset = 1; offset < offsets; offset++) {
    const [from, to] = [baseAt(offset - 1), baseAt(offset)];
    const step = options.homopolymer !== null ? 1 : from < 0 || to < 0 ? 0 : STEP_ENERGIES[from][to];
    stepSums[offset] = stepSums[offset - 1] + step;
  }
  const clearRuns = new Int32Array(offsets + 1);
  for (let offset = offsets - 1; offset >= 0; offset--) {
    if (baseAt(offset) >= 0) clearRuns[offset] = clearRuns[offset + 1] + 1;
  }
  const superhelix = superhelixOf(options, bases);
  const longest = Math.min(maxLength, bases);
  const lengthEnergies = new Float64Array(longest + 1).map((_, length) => superhelix.energy(length));
  const stepUnit = options.homopolymer ?? 0.01;
  return {
    bases,
    minLength: options.minLength,
    maxLength: longest,
    superhelix,
    lengthEnergies,
    stepSums,
    stepUnit,
    clearRuns,
    bestLengthEnergies: bestOnwards(lengthEnergies, Math.min),
    bestStepSums: bestOnwards(stepSums, stepUnit < 0 ? Math.max : Math.min),
  };
}

export function loopEnergy(
  { lengthEnergies, stepSums, stepUnit }: LoopLandscape,
  first: number,
  length: number,
): number {
  return lengthEnergies[length] + (stepSums[first + length - 1] - stepSums[first]) * stepUnit;
}

/** Every longer loop from `first` is impossible or has an energy above `ceiling`. */
export function longestLoopUnder(landscape: LoopLandscape, first: number, ceiling: number): number {
  const { bestLengthEnergies, bestStepSums, stepSums, stepUnit } = landscape;
  let low = 0;
  let high = Math.min(landscape.maxLength, landscape.clearRuns[first]);
  while (low < high) {
    const length = (low + high + 1) >> 1;
    const floor = bestLengthEnergies[length] + (bestStepSums[first + length - 1] - stepSums[first]) * stepUnit;
    if (floor > ceiling) high = length - 1;
    else low = length;
  }
  return low;
}

export function countLoops({ bases, minLength, maxLength, clearRuns }: LoopLandscape): number {
  let loops = 0;
  for (let first = 0; first < bases; first++) {
    loops += Math.max(0, Math.min(maxLength, clearRuns[first]) - minLength + 1);
  }
  return loops;
}
