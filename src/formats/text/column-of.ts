import { columnKey } from './fields.ts';
import type { TextTable } from './read-table.ts';

/** The column with the first of these names that the table has, in any letter case, or −1. */
export function columnOf({ columns }: TextTable, names: readonly string[]): number {
  const keys = columns.map(columnKey);
  return names.map((name) => keys.indexOf(columnKey(name))).find((index) => index >= 0) ?? -1;
}
