import { expect, test } from 'vitest';
import { sharedRead } from '../src/db/shared-read.ts';

test('callers share a read that is yet to begin, and never one that has begun', async () => {
  let reads = 0;
  let late;
  const read = sharedRead(async () => {
    late ??= read();
    return ++reads;
  });
  expect([...(await Promise.all([read(), read()])), await late]).toEqual([1, 1, 2]);
});
