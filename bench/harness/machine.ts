import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { buildInfo } from 'eigenstat';

/** A field of the first CPU, on Linux. */
function cpuField(name: string): string | undefined {
  const cpuInfo = existsSync('/proc/cpuinfo') ? readFileSync('/proc/cpuinfo', 'utf8') : '';
  return new RegExp(`^${name}\\s*: (.*)`, 'm').exec(cpuInfo)?.[1];
}

export const cpuFlags = (): string[] => cpuField('flags')?.split(' ') ?? [];

export function describeMachine() {
  const { eigen, variant } = buildInfo();
  const name = cpus()[0]?.model.trim() ?? 'unknown CPU';
  // A virtual machine often gives several generations one name.
  const family = cpuField('cpu family');
  return {
    cpu: family === undefined ? name : `${name} (family ${family}, model ${cpuField('model')})`,
    cores: availableParallelism(),
    platform: `${process.platform}-${process.arch}`,
    node: process.versions.node,
    eigen,
    variant,
  };
}

export type Machine = ReturnType<typeof describeMachine>;
