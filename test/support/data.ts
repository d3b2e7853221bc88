import { mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { inject } from 'vitest';

/** Other people's data. Tests that need it are skipped without it. */
export const TEST_DATA = process.env.RLBASE_TEST_DATA && resolve(process.env.RLBASE_TEST_DATA);
export const reference = (path) => join(TEST_DATA ?? '', 'reference', path);
export const MIRROR = join(TEST_DATA ?? '', 'mirror');

export function mirrored(name) {
  return join(
    MIRROR,
    readdirSync(MIRROR, { recursive: true }).find((path) => path.endsWith(name)),
  );
}

/** Removed with the rest of the run's files. */
export const scratchFolder = () => mkdtempSync(join(inject('workspace').root, 'scratch-'));

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}
