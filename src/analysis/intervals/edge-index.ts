import type { Intervals } from './interval-set.ts';

/** The starts and ends of merged intervals in one ascending array, with a table that jumps to any position in it. */
export interface Edges {
  /** Ends with a sentinel past every position. */
  positions: Int32Array;
  firstInBucket: Int32Array;
  bucketBits: number;
}

/** With more the table falls out of the processor's cache; with fewer the scan after a jump mispredicts. */
const BUCKETS_PER_EDGE = 4;

/** Positions from 0 to `length` can be looked up. */
export function indexEdges({ starts, ends }: Intervals, length: number): Edges {
  const positions = new Int32Array(2 * starts.length + 1);
  for (let i = 0; i < starts.length; i++) {
    positions[2 * i] = starts[i];
    positions[2 * i + 1] = ends[i];
  }
  positions[2 * starts.length] = 0x7fffffff;
  const bucketBits = Math.max(0, Math.floor(Math.log2(length / (BUCKETS_PER_EDGE * positions.length))));
  const firstInBucket = new Int32Array((length >> bucketBits) + 1);
  for (let edge = 0, bucket = 0; bucket < firstInBucket.length; edge++) {
    const last = Math.min(positions[edge] >> bucketBits, firstInBucket.length - 1);
    while (bucket <= last) firstInBucket[bucket++] = edge;
  }
  return { positions, firstInBucket, bucketBits };
}

export function edgesBelow({ positions, firstInBucket, bucketBits }: Edges, position: number): number {
  let edge = firstInBucket[position >> bucketBits];
  while (positions[edge] < position) edge++;
  return edge;
}

/** The intervals that overlap [start, end): those that start before its end, less those that end by its start. */
export function pairsWith(edges: Edges, start: number, end: number): number {
  return ((edgesBelow(edges, end) + 1) >> 1) - (edgesBelow(edges, start + 1) >> 1);
}

/** The sum of `pairsWith` over peaks [from, to) moved by `distance`. Written out, as a test spends its time here. */
export function pairsAfterMoving(
  { positions, firstInBucket, bucketBits }: Edges,
  { starts, ends }: Intervals,
  from: number,
  to: number,
  distance: number,
): number {
  const by = distance | 0;
  let pairs = 0;
  for (let i = from; i < to; i++) {
    const start = (starts[i] + by + 1) | 0;
    const end = (ends[i] + by) | 0;
    let left = firstInBucket[start >> bucketBits];
    let right = firstInBucket[end >> bucketBits];
    // The first step of each scan, without a branch.
    left = (left + ((positions[left] - start) >>> 31)) | 0;
    right = (right + ((positions[right] - end) >>> 31)) | 0;
    while (positions[left] < start) left++;
    while (positions[right] < end) right++;
    pairs += ((right + 1) >> 1) - (left >> 1);
  }
  return pairs;
}
