import type { WorkResult } from '../harness/compare.js';
import type { Limits } from '../harness/limits.js';
import type { Machine } from '../harness/machine.js';
import type { Settings } from '../harness/options.js';
import { fastestPeer, type Verdict } from '../harness/targets.js';
import { describeSetting, describeShares, describeTarget } from './figures.js';
import { duration, giga, markdownRows, times } from './format.js';

const HEADINGS = ['work', 'our time', 'fastest peer', 'its time', 'ratio', 'at least', 'aim', 'share of the machine'];
const ALIGNMENTS = ['---', '---:', '---', '---:', '---:', '---', '---', '---'];

export function formatMarkdown(
  results: readonly WorkResult[],
  machine: Machine,
  limits: Limits,
  settings: Settings,
): string {
  const rows = [HEADINGS, ALIGNMENTS, ...results.map((result) => cellsOf(result, limits))];
  const { flops, bytes } = limits;
  return [
    markdownRows(rows),
    '',
    `Measured on ${describeSetting(machine, settings)}, Node ${machine.node}.`,
    `Peak rate: ${giga(flops.perSecond)} Gflop/s, by ${flops.by} on ${flops.on}.`,
    `Bandwidth: ${giga(bytes.perSecond)} GB/s read and written, by ${bytes.by} on ${bytes.on}.`,
    '',
  ].join('\n');
}

function cellsOf(result: WorkResult, limits: Limits): string[] {
  const { name, size, ours, peers, atLeast, aim } = result;
  const peer = fastestPeer(peers);
  return [
    `${name}, ${size}`,
    duration(ours.median),
    ...(peer
      ? [`${peer.name} \`${peer.label}\``, duration(peer.seconds), times(peer.seconds / ours.median)]
      : ['', '', '']),
    verdictCell(atLeast, result),
    aim ? verdictCell(aim, result) : '',
    describeShares(result, limits, false),
  ];
}

function verdictCell({ target, reached }: Verdict, result: WorkResult): string {
  const goal = describeTarget(target, result);
  if (reached === undefined) return `${goal}: not judged`;
  // The ratio column does not show a ratio to anything but the fastest peer.
  const figure =
    'against' in target && reached.beside ? ` (${times(reached.beside.seconds / result.ours.median)})` : '';
  return `${goal}: ${reached.met ? 'met' : 'missed'}${figure}`;
}
