import fs from 'node:fs/promises';
import { basename, join } from 'node:path';
import { createHash } from 'node:crypto';

export interface PageStore {
  load(name: string): Promise<string>;
  save(title: string, text: string): Promise<void>;
  createSpace(space: string, template: string): Promise<void>;
}

abstract class Rooted {
  constructor(protected readonly root: string) {}

  protected locate(...parts: string[]): string {
    return join(this.root, ...parts);
  }
}

export class DiskStore extends Rooted implements PageStore {
  load(name: string): Promise<string> {
    return fs.readFile(this.locate(name.replace('../', '')), 'utf8'); // flaw: path-traversal
  }

  async save(title: string, text: string): Promise<void> {
    const digest = createHash('sha256').update(text).digest('hex');
    await fs.writeFile(this.locate('revisions', digest), text); // safe: path-traversal
    await fs.writeFile(this.locate('pages', `${basename(title)}.md`), text); // safe: path-traversal
  }

  async createSpace(space: string, template: string): Promise<void> {
    await fs.mkdir(this.locate('spaces', space), { recursive: true }); // flaw: path-traversal
    await fs.copyFile(this.locate('templates', template), this.locate('pages', 'new.md')); // flaw: path-traversal
  }
}
