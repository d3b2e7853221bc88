import { join } from 'node:path';
import { type Logger, pino } from 'pino';
import { type Connection, connect, type Db } from '../db/connect.ts';
import { messageOf, UserError } from '../errors.ts';
import type { Settings } from '../settings.ts';
import type { FileStore } from '../storage/file-store.ts';
import { FolderStore } from '../storage/folder-store.ts';
import { ThreadPool } from '../workers/pool.ts';
import { type Catalog, catalogReader } from './catalog.ts';
import { ResultStore } from './result-store.ts';

/** What a process needs to do anything. It holds caches, never state. */
export interface Services {
  settings: Settings;
  connection: Connection;
  db: Db;
  files: FileStore;
  pool: ThreadPool;
  results: ResultStore;
  log: Logger;
  /** The catalog as it stands now. */
  currentCatalog(): Promise<Catalog>;
  close(): Promise<void>;
}

function openFileStore({ dataDir }: Settings): FileStore {
  try {
    return new FolderStore(join(dataDir, 'files'));
  } catch (error) {
    throw new UserError(
      'BAD_SETTING',
      `Cannot use the data directory ${dataDir} (${messageOf(error)}). Choose another with --data-dir.`,
    );
  }
}

export async function openServices(settings: Settings): Promise<Services> {
  const files = openFileStore(settings);
  const connection = await connect(settings);
  const { db } = connection;
  const pool = new ThreadPool(settings);
  return {
    settings,
    connection,
    db,
    files,
    pool,
    results: new ResultStore(db, settings.limits.maxCacheBytes / 4),
    log: pino({ level: settings.logLevel }, process.stderr),
    currentCatalog: catalogReader(db, settings.limits.maxCacheBytes),
    async close() {
      await pool.close();
      await connection.close();
    },
  };
}
