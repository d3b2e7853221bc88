import type { Db } from '../db/connect.ts';
import { findFile, forgetUnusedContents, insertFile, lockContents } from '../db/queries/files.ts';
import type { FileRow } from '../db/tables/uploads.ts';
import { UserError } from '../errors.ts';
import { enforceLimit } from '../limits.ts';
import { discardDrafts, writeDraft } from '../storage/drafts.ts';
import type { Draft } from '../storage/file-store.ts';
import { quote } from '../words.ts';
import { contentAt } from './fetch-url.ts';
import { unguessableId } from './hash.ts';
import type { Scope } from './scope.ts';
import type { Services } from './services.ts';

/**
 * Moves drafts into the store and records who uses them, under a lock that a deletion of the same content also takes.
 * The files go first: a crash in between leaves an unused file, never a row without its file.
 */
export async function keepContents<T>(
  { db, files }: Services,
  drafts: Draft[],
  record: (transaction: Db) => Promise<T>,
): Promise<T> {
  try {
    return await db.transaction(async (transaction) => {
      await lockContents(
        transaction,
        drafts.map(({ hash }) => hash),
      );
      await Promise.all(drafts.map((draft) => files.put(draft)));
      return record(transaction);
    });
  } finally {
    await discardDrafts(drafts);
  }
}

/** Deletes those of the contents that nothing uses any more, with their results. */
export async function releaseContents({ db, files, results }: Services, hashes: string[]): Promise<void> {
  await db.transaction(async (transaction) => {
    await lockContents(transaction, hashes);
    const unused = await forgetUnusedContents(transaction, hashes);
    await Promise.all(unused.map((hash) => files.remove(hash)));
    if (unused.length > 0) results.forgetRecent();
  });
}

export type ReceivedFile = Pick<FileRow, 'id' | 'hash' | 'size'>;

export async function receiveFile(
  services: Services,
  chunks: AsyncIterable<Uint8Array> | Uint8Array[],
): Promise<ReceivedFile> {
  const { limits } = services.settings;
  const draft = await writeDraft(services.files.draftsFolder, chunks, (size) =>
    enforceLimit(limits, 'maxFileBytes', 'The file’s size in bytes so far', size),
  );
  if (draft.size === 0) {
    await discardDrafts([draft]);
    throw new UserError('BAD_FILE', 'The file is empty.');
  }
  const file = { id: unguessableId('file'), hash: draft.hash, size: draft.size };
  await keepContents(services, [draft], (transaction) => insertFile(transaction, file));
  return file;
}

export interface FileInput {
  fileId?: string | null;
  text?: string | null;
  url?: string | null;
}

export function checkFileInput(input: FileInput): void {
  const given = (['fileId', 'text', 'url'] as const).filter((name) => typeof input[name] === 'string');
  if (given.length === 1) return;
  throw new UserError(
    'BAD_USER_INPUT',
    `Give exactly one of fileId, text and url; got ${given.join(' and ') || 'none'}.`,
  );
}

export async function fileOf(scope: Scope, input: FileInput): Promise<ReceivedFile> {
  checkFileInput(input);
  if (typeof input.text === 'string') return receiveFile(scope, [Buffer.from(input.text)]);
  if (typeof input.url === 'string') return receiveFile(scope, contentAt(scope, input.url));
  const file = await findFile(scope.db, input.fileId ?? '');
  if (file) return file;
  throw new UserError(
    'NOT_FOUND',
    `There is no file ${quote(input.fileId ?? '')}. Send it to POST /files, and pass the id in the answer.`,
  );
}
