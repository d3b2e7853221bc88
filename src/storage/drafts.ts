import { createHash, randomUUID } from 'node:crypto';
import { open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Draft } from './file-store.ts';

/** Streams content to disk while hashing it. `checkSize` may throw to stop it; nothing is left behind on failure. */
export async function writeDraft(
  folder: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  checkSize?: (size: number) => void,
): Promise<Draft> {
  const path = join(folder, `${process.pid}-${randomUUID()}`);
  const file = await open(path, 'wx', 0o600);
  const hash = createHash('sha256');
  let size = 0;
  try {
    for await (const chunk of chunks) {
      size += chunk.length;
      checkSize?.(size);
      hash.update(chunk);
      await file.writeFile(chunk);
    }
    return { path, hash: hash.digest('hex'), size };
  } catch (error) {
    await rm(path, { force: true });
    throw error;
  } finally {
    await file.close();
  }
}

export async function discardDrafts(drafts: Draft[]): Promise<void> {
  await Promise.all(drafts.map(({ path }) => rm(path, { force: true })));
}
