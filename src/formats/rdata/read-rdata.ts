import { decompress } from '../decompress.ts';
import { parseRData } from './parse-rdata.ts';
import type { RValue } from './r-value.ts';

export async function readRData(bytes: Buffer): Promise<RValue> {
  return parseRData(await decompress(bytes));
}
