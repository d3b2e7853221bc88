export interface BaseStatistics {
  bases: number;
  sum: number;
  mean: number;
  /** With divisor n − 1; null for one base. */
  sd: number | null;
  median: number;
  min: number;
  max: number;
}

/** A list of per-base values, kept as the number of bases at each value. */
export class BaseTally {
  private readonly basesAt = new Map<number, number>();

  add(value: number, bases: number): void {
    this.basesAt.set(value, (this.basesAt.get(value) ?? 0) + bases);
  }

  basesWhere(holds: (value: number) => boolean): number {
    let total = 0;
    for (const [value, bases] of this.basesAt) if (holds(value)) total += bases;
    return total;
  }

  statistics(): BaseStatistics {
    const values = Float64Array.from(this.basesAt.keys()).sort();
    const weights = values.map((value) => this.basesAt.get(value) ?? 0);
    const weighted = (term: (value: number) => number): number =>
      values.reduce((total, value, index) => total + weights[index] * term(value), 0);
    const valueOfRank = (rank: number): number => {
      let index = 0;
      for (let passed = weights[0]; passed <= rank; passed += weights[index]) index++;
      return values[index];
    };
    const bases = weighted(() => 1);
    const sum = weighted((value) => value);
    const mean = sum / bases;
    return {
      bases,
      sum,
      mean,
      sd: bases > 1 ? Math.sqrt(weighted((value) => (value - mean) ** 2) / (bases - 1)) : null,
      median: (valueOfRank(Math.floor((bases - 1) / 2)) + valueOfRank(Math.floor(bases / 2))) / 2,
      min: values[0],
      max: values[values.length - 1],
    };
  }
}
