import DataLoader from 'dataloader';
import { type SQL, sql } from 'drizzle-orm';
import type { Db } from './connect.ts';

/** Runs a query and gives its rows as JSON values, keyed by the names of its columns. */
export type RunQuery = <Row>(query: SQL) => Promise<Row[]>;

/** Keeps a statement within PostgreSQL's 65,535 parameters. */
const MAX_PER_STATEMENT = 2000;

/** Sends all the queries of one tick as one statement, so a list nested in a page costs one round trip, not one a row. */
export function batchedQueries(db: Db): RunQuery {
  const loader = new DataLoader<SQL, unknown[]>(
    async (queries) => {
      const parts = queries.map(
        (query, index) => sql`(${sql.raw(`${index}`)}, (select coalesce(json_agg(found), '[]') from (${query}) found))`,
      );
      const rows = await db.execute<{ found: unknown[] }>(
        sql`select found from (values ${sql.join(parts, sql`, `)}) parts (place, found) order by place`,
      );
      return rows.map(({ found }) => found);
    },
    { cache: false, maxBatchSize: MAX_PER_STATEMENT },
  );
  return <Row>(query: SQL) => loader.load(query) as Promise<Row[]>;
}
