/** A file's text, or undefined where it cannot be read. */
export type Reader = (path: string) => string | undefined;

export function readIfPresent(path: string): string | undefined {
  try {
    // Importing node:fs would load Node's streams, and slow every start-up.
    return process.getBuiltinModule('node:fs').readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

/** The least positive limit among this process's groups of one controller; Infinity where there is none. */
function minLimit(controller: string, read: Reader, limitAt: (folder: string, version: 1 | 2) => number): number {
  let least = Number.POSITIVE_INFINITY;
  for (const line of (read('/proc/self/cgroup') ?? '').split('\n')) {
    const [, controllers, path] = /^\d+:([^:]*):(.*)$/.exec(line) ?? [];
    if (path === undefined || (controllers !== '' && !controllers.split(',').includes(controller))) continue;
    const version = controllers === '' ? 2 : 1;
    // Any ancestor may hold the limit, and a container sees its own group as the root.
    const folders = [version === 2 ? '/sys/fs/cgroup' : `/sys/fs/cgroup/${controller}`];
    for (const name of path.split('/').filter(Boolean)) folders.push(`${folders.at(-1)}/${name}`);
    for (const folder of folders) {
      // An absent limit is written as 'max' or −1, and neither passes the test below.
      const limit = limitAt(folder, version);
      if (limit > 0) least = Math.min(least, limit);
    }
  }
  return least;
}

/** How many CPUs' worth of time this process's cgroups allow, which Node 20 does not take into account. */
export function cgroupQuota(read: Reader = readIfPresent): number {
  return minLimit('cpu', read, (folder, version) => {
    const [quota, period] =
      version === 2
        ? (read(`${folder}/cpu.max`) ?? '').split(' ')
        : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
    return Number(quota) / Number(period);
  });
}

/**
 * The memory at which this process is killed. `process.constrainedMemory()` is not used, since it includes soft limits.
 */
export function cgroupMemory(read: Reader = readIfPresent): number {
  return minLimit('memory', read, (folder, version) =>
    Number(read(`${folder}/${version === 2 ? 'memory.max' : 'memory.limit_in_bytes'}`)),
  );
}
