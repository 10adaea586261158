import { expect, test } from 'vitest';
import { cgroupMemory, cgroupQuota } from '../../lib/native/cgroups.js';

const V1 = '/sys/fs/cgroup/cpu';
const V2 = '/sys/fs/cgroup';

test.each([
  ['no cgroups', undefined, {}, Infinity],
  ['version 2 without a limit', '0::/\n', { [`${V2}/cpu.max`]: 'max 100000\n' }, Infinity],
  ['version 2 in a container', '0::/\n', { [`${V2}/cpu.max`]: '150000 100000\n' }, 1.5],
  [
    'version 2 with a tighter ancestor',
    '0::/outer/inner\n',
    { [`${V2}/outer/cpu.max`]: '200000 100000\n', [`${V2}/outer/inner/cpu.max`]: '400000 100000\n' },
    2,
  ],
  [
    'version 1',
    '5:memory:/other\n4:cpu,cpuacct:/job\n',
    { [`${V1}/job/cpu.cfs_quota_us`]: '150000\n', [`${V1}/job/cpu.cfs_period_us`]: '50000\n' },
    3,
  ],
  [
    'version 1 without a limit',
    '4:cpu:/\n',
    { [`${V1}/cpu.cfs_quota_us`]: '-1\n', [`${V1}/cpu.cfs_period_us`]: '100000\n' },
    Infinity,
  ],
])('the CPU quota under %s', (_, groups, files, expected) => {
  expect(cgroupQuota((path) => (path === '/proc/self/cgroup' ? groups : files[path]))).toBe(expected);
});

test.each([
  ['version 2 without a limit', '0::/\n', { [`${V2}/memory.max`]: 'max\n' }, Infinity],
  ['version 2 with only a soft limit', '0::/\n', { [`${V2}/memory.high`]: '1000\n' }, Infinity],
  [
    'version 2 in a service',
    '0::/slice/unit\n',
    { [`${V2}/slice/memory.max`]: '2000\n', [`${V2}/slice/unit/memory.max`]: 'max\n' },
    2000,
  ],
  ['version 1', '5:memory:/job\n4:cpu:/other\n', { [`${V2}/memory/job/memory.limit_in_bytes`]: '3000\n' }, 3000],
])('the memory limit under %s', (_, groups, files, expected) => {
  expect(cgroupMemory((path) => (path === '/proc/self/cgroup' ? groups : files[path]))).toBe(expected);
});
