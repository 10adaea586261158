import { availableParallelism, cpus } from 'node:os';
import { buildInfo } from 'eigenstat';

export function describeMachine() {
  const { eigen, variant } = buildInfo();
  return {
    cpu: cpus()[0]?.model.trim() ?? 'unknown CPU',
    cores: availableParallelism(),
    platform: `${process.platform}-${process.arch}`,
    node: process.versions.node,
    eigen,
    variant,
  };
}

export type Machine = ReturnType<typeof describeMachine>;
