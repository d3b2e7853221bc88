import { type BaseStatistics, BaseTally } from '../base-tally.ts';
import { type TileStatistics, tileStatistics } from './tile-statistics.ts';

export interface DepthOptions {
  /** `zero` counts the bases at exactly this depth. */
  zeroThreshold: number;
  /** `above` counts the bases above this depth; without one, above the group's mean. */
  aboveThreshold: number | null;
  /** Adds the statistics over tiles. */
  windowed: boolean;
}

export interface DepthSummary extends BaseStatistics {
  zero: number;
  above: number;
  /** The smallest start and the largest end of its pieces. */
  start: number;
  end: number;
  tiles: TileStatistics | null;
}

/** The per-base depths of one row of the summary. Their order is kept only if tiles need it. */
export class DepthList {
  private readonly tally = new BaseTally();
  private readonly values: number[] = [];
  private readonly lengths: number[] = [];
  private readonly options: DepthOptions;
  private start = Number.POSITIVE_INFINITY;
  private end = 0;

  constructor(options: DepthOptions) {
    this.options = options;
  }

  readonly addRun = (start: number, end: number, depth: number): void => {
    this.tally.add(depth, end - start);
    this.start = Math.min(this.start, start);
    this.end = Math.max(this.end, end);
    if (!this.options.windowed) return;
    this.values.push(depth);
    this.lengths.push(end - start);
  };

  summary(): DepthSummary {
    const { zeroThreshold, aboveThreshold, windowed } = this.options;
    const statistics = this.tally.statistics();
    // Depths are 32-bit, in which 0.1 is not quite 0.1.
    const bar = aboveThreshold === null ? statistics.mean : Math.fround(aboveThreshold);
    return {
      ...statistics,
      zero: this.tally.basesWhere((depth) => depth === Math.fround(zeroThreshold)),
      above: this.tally.basesWhere((depth) => depth > bar),
      start: this.start,
      end: this.end,
      tiles: windowed ? tileStatistics(this.values, this.lengths, statistics.bases) : null,
    };
  }
}
