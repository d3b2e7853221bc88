import type { PgDatabase } from 'drizzle-orm/pg-core';
import { drizzle, type PostgresJsQueryResultHKT } from 'drizzle-orm/postgres-js';
import postgres from 'postgres';
import type { Settings } from '../settings.ts';
import { type Lease, leaseEmbeddedPostgres } from './embedded/lease.ts';
import { guardTransactions } from './guard-transactions.ts';
import { migrate, withClient } from './migrate.ts';

/** The database, or a transaction in it. */
export type Db = PgDatabase<PostgresJsQueryResultHKT>;

export interface Connection {
  db: Db;
  url: string;
  /** How many SQL statements this process has sent. */
  statementCount(): number;
  close(): Promise<void>;
}

/** The external database, or else the data directory's own. */
export async function reachDatabase({ databaseUrl, dataDir }: Settings): Promise<Lease> {
  return databaseUrl ? { url: databaseUrl, release: async () => {} } : leaseEmbeddedPostgres(dataDir);
}

export async function connect(settings: Settings): Promise<Connection> {
  const { url, release } = await reachDatabase(settings);
  try {
    await withClient(url, (client) => migrate(client, url));
  } catch (error) {
    await release();
    throw error;
  }
  let statements = 0;
  // Compiling a plan takes longer than any of these queries, and PostgreSQL does it for a large batch.
  const client = postgres(url, {
    max: 10,
    connect_timeout: 10,
    backoff: () => 0.2,
    onnotice: () => {},
    connection: { jit: 'off' },
  });
  guardTransactions(client);
  return {
    db: drizzle(client, { casing: 'snake_case', logger: { logQuery: () => void statements++ } }),
    url,
    statementCount: () => statements,
    async close() {
      await client.end({ timeout: 2 });
      await release();
    },
  };
}
