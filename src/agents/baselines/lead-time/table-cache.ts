// Tables are shared by all policies of a process. Each is a pure function of its key, so the cache changes no result.
import { LRUCache } from 'lru-cache';

const MOST_BYTES = 192e6;

const tables = new LRUCache<string, { table: unknown }>({ maxSize: MOST_BYTES });

export const recall = <Table>(key: string): Table | undefined => tables.get(key)?.table as Table | undefined;

/** Call it again when a table has grown. The newest table always stays, whatever its size. */
export function remember<Table>(key: string, table: Table, bytes: number): Table {
  // A fresh wrapper, because the cache takes a new size only with a new value.
  tables.set(key, { table }, { size: Math.min(MOST_BYTES, Math.max(1, Math.ceil(bytes))) });
  return table;
}
