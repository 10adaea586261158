import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/support/paths.mjs';
import { scratchFolder } from '../support/scratch.js';
import { succeed } from './consumer.js';

/** A fresh repository of the working tree, so that uncommitted changes are tested too. */
export function freshRepository(): string {
  const folder = scratchFolder();
  const { stdout } = succeed(root, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of stdout.split('\0')) {
    if (file !== '' && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  commitAll(folder);
  return folder;
}

/** Makes a repository of a folder, and gives the hash of its one commit. */
export function commitAll(folder: string): string {
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  succeed(folder, [...git, 'init']);
  succeed(folder, [...git, 'add', '.']);
  succeed(folder, [...git, 'commit', '--message', 'Copy the working tree']);
  return succeed(folder, [...git, 'rev-parse', 'HEAD']).stdout.trim();
}
