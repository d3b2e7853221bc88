import { type Column, getTableColumns, type SQL, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import type { PgTable } from 'drizzle-orm/pg-core';
import type { Db } from './connect.ts';

/** One parameter for the whole list, however long. */
export function textArray(values: readonly string[]): SQL {
  return sql`${sql.param([...values])}::text[]`;
}

export function isAnyOf(column: Column | SQL, values: readonly string[]): SQL {
  return sql`${column} = any(${textArray(values)})`;
}

/** Compares in any letter case, through an index on `upper(column)`. */
export function matchesAnyOf(column: Column, values: readonly string[]): SQL {
  return sql`upper(${column}) = any(array(select upper(trim(value)) from unnest(${textArray(values)}) value))`;
}

/** A condition that applies only when its filter value was given. */
export function when<T>(value: T | null | undefined, condition: (value: T) => SQL | undefined): SQL | undefined {
  return value === null || value === undefined ? undefined : condition(value);
}

/** For `onConflictDoUpdate`: take these columns from the row being inserted. */
export function fromExcluded(columns: string[]): Record<string, SQL> {
  return Object.fromEntries(columns.map((name) => [name, sql`excluded.${sql.identifier(toSnakeCase(name))}`]));
}

/** A row as Drizzle would give it, for tables whose columns are all JSON values. */
export function rowAsJson(table: PgTable): SQL {
  const pairs = Object.keys(getTableColumns(table)).map((key) => `'${key}', "${toSnakeCase(key)}"`);
  return sql.raw(`json_build_object(${pairs.join(', ')})`);
}

const BULK_ROWS = 5000;

/** Inserts rows as JSON, which is many times faster than a parameter per value. Every row must have the same keys. */
export async function bulkInsert<T extends PgTable>(db: Db, table: T, rows: T['$inferInsert'][]): Promise<void> {
  if (rows.length === 0) return;
  const columns = getTableColumns(table);
  const keys = Object.keys(rows[0]);
  const names = sql.join(
    keys.map((key) => sql.identifier(toSnakeCase(key))),
    sql`, `,
  );
  const typed = sql.join(
    keys.map((key) => sql`${sql.identifier(key)} ${sql.raw(columns[key].getSQLType())}`),
    sql`, `,
  );
  for (let from = 0; from < rows.length; from += BULK_ROWS) {
    const json = JSON.stringify(rows.slice(from, from + BULK_ROWS));
    await db.execute(
      sql`insert into ${table} (${names}) select * from jsonb_to_recordset(${json}::text::jsonb) as given(${typed})`,
    );
  }
}
