import { BASE_INDEX, type Letters, type Strand } from './letters.ts';

/** An initiation zone (RIZ) is `tracts` runs of at least `tractLength` G, with a spacer between each two. */
export interface RizShape {
  tracts: number;
  tractLength: number;
}

const MAX_SPACER = 10;
const MAX_LINKER = 49;
const MIN_REZ = 100;
const MAX_REZ = 2000;

/** Reads one strand from 5' to 3'. The minus strand is read in place, backwards, to spare a copy of the chromosome. */
export class StrandScanner {
  private readonly letters: Letters;
  private readonly origin: number;
  private readonly step: number;
  /** Indexed by forward-strand letter: 1 where this strand has G. */
  private readonly isG = new Uint8Array(256);
  private readonly scores = new Int32Array(MAX_LINKER + MAX_REZ + 1);

  constructor(letters: Letters, strand: Strand) {
    this.letters = letters;
    this.origin = strand === '+' ? 0 : letters.length - 1;
    this.step = strand === '+' ? 1 : -1;
    this.isG[(strand === '+' ? 'G' : 'C').charCodeAt(0)] = 1;
  }

  /** Positions count along this strand. */
  scan(shape: RizShape, onHit: (rizStart: number, rizEnd: number, rezStart: number, rezEnd: number) => void): void {
    let start = this.nextTract(0, shape.tractLength);
    while (start >= 0) {
      const end = this.rizEnd(start, shape.tracts, shape.tractLength);
      const rez = end >= 0 && 2 * this.countG(start, end) >= end - start ? this.longestRez(end) : null;
      if (rez) onHit(start, end, rez.start, rez.end);
      // A candidate uses up its bases even when it gives no hit.
      start = this.nextTract(end >= 0 ? end : start + 1, shape.tractLength);
    }
  }

  private letterAt(position: number): number {
    return this.letters[this.origin + this.step * position];
  }

  private nextTract(from: number, tractLength: number): number {
    const { letters, isG, step } = this;
    let run = 0;
    for (let position = from, at = this.origin + step * from; position < letters.length; position++, at += step) {
      // No branch on the letter: the processor cannot predict DNA.
      run = (run + 1) & -isG[letters[at]];
      if (run === tractLength) return position + 1 - tractLength;
    }
    return -1;
  }

  private countG(from: number, to: number): number {
    let count = 0;
    for (let position = from; position < to; position++) count += this.isG[this.letterAt(position)];
    return count;
  }

  /**
   * The end of the reading with the longest tracts and shortest spacers, earlier ones first, or -1. A long run of G
   * completes the shape by itself after a few steps back, so backtracking never grows with the run.
   */
  private rizEnd(start: number, tracts: number, tractLength: number): number {
    const { length } = this.letters;
    let runEnd = start;
    while (runEnd < length && this.isG[this.letterAt(runEnd)]) runEnd++;
    for (let tractEnd = runEnd; tractEnd >= start + tractLength; tractEnd--) {
      if (tracts === 1) return tractEnd;
      const lastNext = Math.min(tractEnd + MAX_SPACER, length - tractLength);
      for (let next = tractEnd + 1; next <= lastNext && BASE_INDEX[this.letterAt(next - 1)] >= 0; next++) {
        const end = this.rizEnd(next, tracts - 1, tractLength);
        if (end >= 0) return end;
      }
    }
    return -1;
  }

  /** With 3 for a G and -2 for any other letter, a stretch has 40% G exactly when its score is not negative. */
  private longestRez(rizEnd: number): { start: number; end: number } | null {
    const { letters, isG, step, scores } = this;
    // QmRLFS-finder never lets an elongation zone hold the strand's last base.
    const reach = Math.min(MAX_LINKER + MAX_REZ, letters.length - 1 - rizEnd);
    if (reach < MIN_REZ) return null;
    for (let offset = 1, score = 0, at = this.origin + step * rizEnd; offset <= reach; offset++, at += step) {
      score += 5 * isG[letters[at]] - 2;
      scores[offset] = score;
    }
    let lowestStart = 0;
    for (let linker = 1; linker <= MAX_LINKER; linker++) lowestStart = Math.min(lowestStart, scores[linker]);

    let bestLinker = -1;
    let bestLength = MIN_REZ;
    // Ends fall, so a later zone of equal length has the shorter linker, and wins.
    for (let end = reach; end >= bestLength; end--) {
      if (scores[end] < lowestStart) continue;
      const lastLinker = Math.min(MAX_LINKER, end - bestLength);
      let linker = Math.max(0, end - MAX_REZ);
      while (linker <= lastLinker && scores[linker] > scores[end]) linker++;
      if (linker > lastLinker) continue;
      bestLinker = linker;
      bestLength = end - linker;
    }
    return bestLinker < 0 ? null : { start: rizEnd + bestLinker, end: rizEnd + bestLinker + bestLength };
  }
}
