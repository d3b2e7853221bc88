import type { PgDatabase } from 'drizzle-orm/pg-core';
import { drizzle, type PostgresJsDatabase, type PostgresJsQueryResultHKT } from 'drizzle-orm/postgres-js';
import { migrate } from 'drizzle-orm/postgres-js/migrator';
import postgres from 'postgres';
import { codeOf, messageOf, UserError } from '../errors.ts';
import { packagePath } from '../package-info.ts';
import type { Settings } from '../settings.ts';
import { leaseEmbeddedPostgres } from './embedded/lease.ts';

/** The database, or a transaction in it. */
export type Db = PgDatabase<PostgresJsQueryResultHKT>;

export interface Connection {
  db: Db;
  url: string;
  /** How many SQL statements this process has sent. */
  statementCount(): number;
  close(): Promise<void>;
}

const MIGRATION_LOCK = 810_001;
const OLDEST_VERSION = 150_000;

/** On a connection of its own, whose lock makes processes that start together migrate once. */
async function checkAndMigrate(url: string): Promise<void> {
  let client: postgres.Sql | undefined;
  let version: number;
  try {
    client = postgres(url, { max: 1, connect_timeout: 10, onnotice: () => {} });
    [{ version }] = await client<{ version: number }[]>`select current_setting('server_version_num')::int as version`;
  } catch (error) {
    await client?.end({ timeout: 0 });
    throw new UserError(
      'BAD_SETTING',
      `Cannot connect to PostgreSQL (${messageOf(error) || codeOf(error)}). Check DATABASE_URL.`,
    );
  }
  try {
    if (version < OLDEST_VERSION) {
      throw new UserError(
        'BAD_SETTING',
        `PostgreSQL 15 or later is needed; DATABASE_URL is version ${Math.floor(version / 10_000)}.`,
      );
    }
    await client`select pg_advisory_lock(${MIGRATION_LOCK})`;
    await migrate(drizzle(client), { migrationsFolder: packagePath('migrations') });
  } catch (error) {
    if (codeOf(error) !== '42501') throw error;
    throw new UserError(
      'BAD_SETTING',
      'The user in DATABASE_URL may not create tables. Make it the owner of the database.',
    );
  } finally {
    await client.end();
  }
}

export async function connect({ databaseUrl, dataDir }: Settings): Promise<Connection> {
  const lease = databaseUrl ? { url: databaseUrl, release: async () => {} } : await leaseEmbeddedPostgres(dataDir);
  try {
    await checkAndMigrate(lease.url);
  } catch (error) {
    await lease.release();
    throw error;
  }
  let statements = 0;
  const client = postgres(lease.url, { max: 10, connect_timeout: 10, backoff: () => 0.2, onnotice: () => {} });
  const db: PostgresJsDatabase = drizzle(client, {
    casing: 'snake_case',
    logger: { logQuery: () => void statements++ },
  });
  return {
    db,
    url: lease.url,
    statementCount: () => statements,
    async close() {
      await client.end({ timeout: 2 });
      await lease.release();
    },
  };
}
