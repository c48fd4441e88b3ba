import { readFile } from "node:fs/promises";
import path from "node:path";
import pg from "pg";

export interface Filter {
  owner: string;
}

export class ReportStore {
  private readonly pool = new pg.Pool();

  constructor(private readonly folder: string) {}

  find({ owner }: Filter): Promise<pg.QueryResult> {
    return this.pool.query(`SELECT title FROM reports WHERE owner = '${owner}'`); // flaw: sql-injection
  }

  findSafely({ owner }: Filter): Promise<pg.QueryResult> {
    return this.pool.query("SELECT title FROM reports WHERE owner = $1", [owner]); // safe: sql-injection
  }

  read(name: string): Promise<Buffer> {
    return readFile(path.join(this.folder, name)); // flaw: path-traversal
  }

  readSafely(name: string): Promise<Buffer> {
    return readFile(path.join(this.folder, path.basename(name))); // safe: path-traversal
  }
}
