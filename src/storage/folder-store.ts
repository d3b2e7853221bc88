import { mkdirSync } from 'node:fs';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Draft, FileStore } from './file-store.ts';

async function flush(path: string): Promise<void> {
  const handle = await open(path, 'r');
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

export class FolderStore implements FileStore {
  readonly draftsFolder: string;
  private readonly root: string;

  constructor(root: string) {
    this.root = root;
    // On the same file system as the contents, so that a draft goes in by an atomic rename.
    this.draftsFolder = join(root, 'drafts');
    mkdirSync(dirname(root), { recursive: true, mode: 0o711 });
    mkdirSync(this.draftsFolder, { recursive: true, mode: 0o700 });
  }

  async pathOf(hash: string): Promise<string> {
    return join(this.root, hash.slice(0, 2), hash);
  }

  async put({ path, hash }: Draft): Promise<void> {
    const target = await this.pathOf(hash);
    await Promise.all([flush(path), mkdir(dirname(target), { recursive: true, mode: 0o700 })]);
    await rename(path, target);
    if (process.platform !== 'win32') await Promise.all([flush(dirname(target)), flush(this.root)]);
  }

  async remove(hash: string): Promise<void> {
    await rm(await this.pathOf(hash), { force: true });
  }
}
