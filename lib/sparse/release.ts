import type { Members } from '../native/sparse-kernels.js';

/** The collector deals with smaller arrays soon enough, and for less than a transfer costs. */
const MIN_BYTES = 2 ** 20;

let sink: InstanceType<typeof MessageChannel>['port1'] | undefined;

/** Frees private arrays now. What is transferred to a closed port is detached, and never arrives. */
export function release(members: Members): void {
  const large = members.flatMap((member) =>
    typeof member === 'object' && member.byteLength >= MIN_BYTES ? [member.buffer as ArrayBuffer] : [],
  );
  if (large.length === 0) return;
  if (sink === undefined) {
    sink = new MessageChannel().port1;
    sink.close();
  }
  sink.postMessage(undefined, [...new Set(large)]);
}
