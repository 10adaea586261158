import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { expectToFit, expectTypes, installInNewProject } from './consumer.js';
import { freshRepository } from './repository.js';

test('installs from a git repository', () => {
  const project = installInNewProject([`git+${pathToFileURL(freshRepository())}`]);
  expectToFit(project);
  expectTypes(project);
});
