import { within } from '../errors.ts';
import { type Limits, withoutSizeLimits } from '../limits.ts';
import { readLimits } from '../settings.ts';

/** Reads a file named on the command line: it may be any size, and its errors name it. */
export function readLocal<T>(path: string, read: (path: string, limits: Limits) => Promise<T>): Promise<T> {
  return within(path, () => read(path, withoutSizeLimits(readLimits())));
}
