import { expect, test } from 'vitest';
import lock from '../../package-lock.json' with { type: 'json' };

test('the lock file records no registry address, so that it installs from any mirror', () => {
  const withAddress = Object.entries(lock.packages).filter(([, entry]) => 'resolved' in entry);
  expect(withAddress.map(([folder]) => folder)).toEqual([]);
});
