import { execSync, spawn, spawnSync } from 'node:child_process';
import { rm } from 'node:fs/promises';
import * as path from 'node:path';

export class Workspace {
  constructor(private readonly cwd: string) {}

  checkout(branch: string): void {
    execSync(`git checkout ${JSON.stringify(branch)}`, { cwd: this.cwd }); // flaw: command-injection
  }

  record(message: string): void {
    execSync('tee -a builds.log', { cwd: this.cwd, input: message }); // safe: command-injection
    spawnSync('logger', ['-t', 'ci', '--', message]); // safe: command-injection
  }

  deepen(commits: unknown[]): void {
    execSync(`git fetch --deepen=${Math.max(1, commits.length)}`, { cwd: this.cwd }); // safe: command-injection
  }

  task(name: string, filter?: string): void {
    if (name === 'lint' || name === 'build') {
      spawn(`npm run ${name}`, { cwd: this.cwd, shell: true }); // safe: command-injection
    } else if (name === 'test') {
      spawn('npm', ['test', '--', filter ?? ''], { cwd: this.cwd, shell: true }); // flaw: command-injection
    } else {
      spawn('bash', ['-c', `make ${name}`], { cwd: this.cwd }); // flaw: command-injection
    }
  }

  dropCache(key: string): Promise<void> {
    return rm(path.normalize(`${this.cwd}/.cache/${key}`), { recursive: true }); // flaw: path-traversal
  }
}
