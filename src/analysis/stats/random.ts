/** Uniform in [0, 1). */
export type Random = () => number;

/**
 * The sfc32 generator. It lives here, not in a dependency, because a seed must give the same numbers in every release.
 * Different `stream`s of one seed are independent, so one step's draws do not shift another's.
 */
export function seededRandom(seed: number, stream = 0): Random {
  let a = 0x9e3779b9;
  let b = seed | 0;
  let c = stream | 0;
  let counter = 1;
  const next = (): number => {
    const value = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + value) | 0;
    return value >>> 0;
  };
  for (let i = 0; i < 16; i++) next();
  return () => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
}

export function randomBelow(random: Random, limit: number): number {
  return Math.floor(random() * limit);
}

export function randomNormal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** `size` distinct indexes below `total`, ascending; all of them if there are no more. */
export function sampleIndexes(random: Random, total: number, size: number): Int32Array {
  const picked = new Int32Array(Math.min(size, total));
  for (let index = 0, taken = 0; taken < picked.length; index++) {
    if (random() * (total - index) < picked.length - taken) picked[taken++] = index;
  }
  return picked;
}
