// Tables are shared by all policies of a process. Each is a pure function of its key, so the cache changes no result.

const MOST_BYTES = 192e6;

const entries = new Map<string, { table: unknown; bytes: number }>();
let total = 0;

export function recall<Table>(key: string): Table | undefined {
  const entry = entries.get(key);
  if (!entry) return undefined;
  // A Map keeps the order of insertion, so its first key is the one unused for longest.
  entries.delete(key);
  entries.set(key, entry);
  return entry.table as Table;
}

/** Call it again when a table has grown. The newest table always stays, whatever its size. */
export function remember<Table>(key: string, table: Table, bytes: number): Table {
  total += bytes - (entries.get(key)?.bytes ?? 0);
  entries.delete(key);
  for (const [oldKey, old] of entries) {
    if (total <= MOST_BYTES) break;
    entries.delete(oldKey);
    total -= old.bytes;
  }
  entries.set(key, { table, bytes });
  return table;
}

export function forgetTables(): void {
  entries.clear();
  total = 0;
}
