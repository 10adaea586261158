import { counted } from '../../lib/plot/svg.js';
import type { Limits } from '../harness/limits.js';
import type { RunRecord } from '../harness/record.js';
import {
  fastestPeer,
  fastestWithoutMkl,
  isChecked,
  type PeerResult,
  ratioOf,
  type WorkResult,
} from '../harness/results.js';
import {
  bySubject,
  describeBlas,
  describeRatio,
  describeShares,
  longestRun,
  peerNotes,
  STOPPING_RULE,
} from './figures.js';
import { duration, giga, markdownRows, megabytes, times } from './format.js';

/** A heading that ends in a colon is that of a column of numbers. */
type Row = Readonly<Record<string, string>>;

/** The sections of docs/performance.md that hold figures. */
export function formatMarkdown(record: RunRecord): string {
  const { works, limits } = record;
  const timed = works.filter(({ isPause }) => !isPause);
  const sections = [
    section('Machine', ...machineParagraphs(record)),
    section('Failures', failureList(record)),
    ...bySubject(works).map(([subject, members]) =>
      section(subject, tableOf(members.map((work) => (work.isPause ? pauseRow(work) : speedRow(work, limits))))),
    ),
    section('Memory', tableOf(works.flatMap(memoryRows))),
    section('Growth', tableOf(works.flatMap(growthRows))),
    timed.length > 0
      ? section(
          'Every peer',
          `Each peer's time, and its ratio to ours. A † marks one that missed a round. ${STOPPING_RULE}`,
          tableOf(timed.map(peersRow)),
        )
      : '',
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}

function section(title: string, ...paragraphs: string[]): string {
  const kept = paragraphs.filter(Boolean);
  return kept.length > 0 ? [`## ${title}`, ...kept].join('\n\n') : '';
}

/** Leaves out a column that is empty in every row. */
function tableOf(rows: readonly Row[]): string {
  if (rows.length === 0) return '';
  const columns = Object.keys(rows[0]).filter((column) => rows.some((row) => row[column]));
  return markdownRows([
    columns.map((column) => column.replace(/:$/, '')),
    columns.map((column) => (column.endsWith(':') ? '---:' : '---')),
    ...rows.map((row) => columns.map((column) => row[column])),
  ]);
}

function machineParagraphs(record: RunRecord): string[] {
  const { machine, threads, peers, limits, works } = record;
  const settings = new Set(works.map(({ rounds, seconds }) => `\`--rounds ${rounds} --seconds ${seconds}\``));
  const sentences = [
    `${machine.cpu}, with ${counted(machine.cores, 'logical core')}: ${machine.platform}, Node ${machine.node}, the \`${machine.variant}\` variant, and ${counted(threads, 'thread')} for every contender.`,
    `Its measured peak was ${giga(limits.flops.perSecond)} Gflop/s, and its copy bandwidth ${giga(limits.bytes.perSecond)} GB/s.`,
    `The figures are from \`npm run bench\` with ${[...settings].join(' or ')}.`,
    "A ratio is the fastest peer's time over ours, so above 1× eigenstat is faster. Its range over the rounds is in brackets.",
  ];
  const missing = peers.missing.map(({ name }) => name).join(', ');
  return [
    sentences.join('\n'),
    tableOf(peers.builds.map((build) => ({ peer: build.name, version: build.version, BLAS: describeBlas(build) }))),
    [...peerNotes(record), ...(missing ? [`Not installed, and so not measured: ${missing}.`] : [])].join('\n'),
  ];
}

function failureList({ works, failures }: RunRecord): string {
  const ofPeers = works.flatMap(({ name, peers }) =>
    peers
      .filter(({ status }) => status === 'failed')
      .map((peer) => `- ${name}: ${callOf(peer)} disagreed or did not finish.`),
  );
  return [...failures.map(({ name }) => `- ${name}: the work did not finish.`), ...ofPeers].join('\n');
}

const callOf = ({ title, label }: PeerResult): string => `${title} \`${label}\``;
const workOf = (work: WorkResult): string =>
  `${work.name}, ${work.size}${isChecked(work) ? '' : ' (answer not checked)'}`;

function speedRow(work: WorkResult, limits: Limits): Row {
  const { ours, peers } = work;
  const [fastest, other] = [fastestPeer(peers), fastestWithoutMkl(peers)];
  return {
    work: workOf(work),
    'our time:': duration(ours.median),
    'fastest peer': fastest ? callOf(fastest) : '',
    'its time:': fastest ? duration(fastest.timing.median) : '',
    'ratio:': fastest ? describeRatio(ratioOf(fastest.timing, ours)) : '',
    'ratio without MKL': other ? `${describeRatio(ratioOf(other.timing, ours))} ${other.title}` : '',
    'share of the machine': describeShares(work, limits, false),
  };
}

function pauseRow(work: WorkResult): Row {
  return {
    work: workOf(work),
    'longest pause of the median call:': duration(work.ours.median),
    'of the worst call:': duration(longestRun(work.ours)),
  };
}

function memoryRows({ name, memory }: WorkResult): Row[] {
  if (memory === undefined) return [];
  return [
    { work: name, 'extra memory:': megabytes(memory.extra), 'with a deliberate copy:': megabytes(memory.control) },
  ];
}

function growthRows({ name, growth }: WorkResult): Row[] {
  if (growth === undefined) return [];
  return [
    {
      work: name,
      'on ten times the input': `${duration(growth.seconds)}, ${growth.timeFactor.toFixed(1)} times as long`,
      "the process's peak, before and after": growth.peaks.map(megabytes).join(', '),
    },
  ];
}

function peersRow({ name, ours, peers }: WorkResult): Row {
  const cells = peers
    .filter((peer) => peer.status === 'agrees')
    .toSorted((a, b) => a.timing.median - b.timing.median)
    .map((peer) => {
      const ratio = times(ratioOf(peer.timing, ours).median);
      return `${callOf(peer)} ${duration(peer.timing.median)}, ${ratio}${peer.stopped ? '†' : ''}`;
    });
  return { work: name, peers: cells.join('<br>') };
}
