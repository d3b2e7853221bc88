export interface Interval {
  chrom: string;
  start: number;
  end: number;
}

/** Loci are typed and shown as in a genome browser, 1-based; the API's intervals are 0-based. */
export function parseLocus(text: string): Interval | null {
  const [, chrom, first, last = first] = /^([^:]+):(\d+)(?:[-–](\d+))?$/.exec(text.replace(/[\s,]/g, '')) ?? [];
  return chrom
    ? { chrom, start: Math.min(2 ** 31 - 2, Math.max(0, Number(first) - 1)), end: Math.min(2 ** 31 - 1, Number(last)) }
    : null;
}

export function showLocus({ chrom, start, end }: Interval): string {
  return `${chrom}:${(start + 1).toLocaleString('en-US')}-${end.toLocaleString('en-US')}`;
}
