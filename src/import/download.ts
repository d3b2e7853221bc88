import { hash } from 'node:crypto';
import { mkdir, readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '../errors.ts';
import type { Settings } from '../settings.ts';
import { discardDrafts, writeDraft } from '../storage/drafts.ts';
import type { Draft } from '../storage/file-store.ts';
import { openRemote } from '../storage/remote/open-remote.ts';

const ATTEMPTS = 6;

/** For addresses that are ours or the operator's, so any host will do. */
export async function download(
  url: string,
  { mirror }: Settings,
  folder: string,
  onBytes?: (done: number, total?: number) => void,
): Promise<Draft> {
  await mkdir(folder, { recursive: true });
  const { body, size } = await openRemote(url, { mirror, allowedHosts: null }, { attempts: ATTEMPTS });
  return writeDraft(folder, body, (done) => onBytes?.(done, size ?? undefined));
}

/** Kept under its hash once checked, which is what lets an interrupted import resume. */
export async function downloadPinned(url: string, sha256: string, settings: Settings): Promise<Buffer> {
  const folder = join(settings.dataDir, 'downloads');
  const path = join(folder, sha256);
  const kept = await readFile(path).catch(() => null);
  if (kept && hash('sha256', kept) === sha256) return kept;
  const draft = await download(url, settings, folder);
  if (draft.hash !== sha256) {
    await discardDrafts([draft]);
    throw new UserError(
      'DOWNLOAD_FAILED',
      `${url} has the SHA-256 ${draft.hash}, not the pinned ${sha256}. Nothing was imported. Check the mirror or proxy, and try again.`,
    );
  }
  await rename(draft.path, path);
  return readFile(path);
}
