import { gather, sequence } from '../growing-column.ts';
import { type LoopLandscape, longestLoopUnder, loopEnergy } from './loop-landscape.ts';

export interface LoopColumns {
  firsts: Int32Array;
  lengths: Int32Array;
  energies: Float64Array;
}

const SPARE_ROWS = 256;

/** Holds candidates until it is full, then keeps the best; from there on only loops below `threshold` can matter. */
class Shortlist {
  threshold = Number.POSITIVE_INFINITY;
  private size = 0;
  private readonly wanted: number;
  private readonly rows: LoopColumns;

  constructor(wanted: number) {
    const capacity = wanted + Math.max(SPARE_ROWS, wanted >> 2);
    this.wanted = wanted;
    this.rows = {
      firsts: new Int32Array(capacity),
      lengths: new Int32Array(capacity),
      energies: new Float64Array(capacity),
    };
  }

  add(first: number, length: number, energy: number): void {
    const { firsts, lengths, energies } = this.rows;
    firsts[this.size] = first;
    lengths[this.size] = length;
    energies[this.size++] = energy;
    if (this.size < energies.length) return;
    const best = this.best();
    firsts.set(best.firsts);
    lengths.set(best.lengths);
    energies.set(best.energies);
    this.size = this.wanted;
    this.threshold = energies[this.size - 1];
  }

  best(): LoopColumns {
    const { firsts, lengths, energies } = this.rows;
    const order = sequence(this.size)
      .sort((a, b) => energies[a] - energies[b] || a - b)
      .subarray(0, this.wanted);
    return { firsts: gather(firsts, order), lengths: gather(lengths, order), energies: gather(energies, order) };
  }
}

function offerLoopsFrom(first: number, landscape: LoopLandscape, shortlist: Shortlist): void {
  const longest = longestLoopUnder(landscape, first, shortlist.threshold);
  for (let length = landscape.minLength; length <= longest; length++) {
    const energy = loopEnergy(landscape, first, length);
    if (energy < shortlist.threshold) shortlist.add(first, length, energy);
  }
}

/** By rising energy; among equals the one nearest the 5' end comes first, then the shortest. */
export function lowestLoops(landscape: LoopLandscape, wanted: number): LoopColumns {
  const shortlist = new Shortlist(wanted);
  for (let first = 0; first < landscape.bases; first++) offerLoopsFrom(first, landscape, shortlist);
  return shortlist.best();
}
