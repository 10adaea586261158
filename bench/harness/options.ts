import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { KERNELS, type Kernel } from '../sweep/kernels.js';
import { WORKS_AND_JOBS } from '../works/index.js';
import type { Job } from './job.js';
import type { Work } from './work.js';

export interface Settings {
  readonly threads: number;
  /** How long each call is repeated for. */
  readonly seconds: number;
}

const FILE_FLAGS = ['json', 'chart', 'markdown'] as const;
type FileFlag = (typeof FILE_FLAGS)[number];

export interface Options {
  readonly help: boolean;
  readonly task: { readonly works: readonly (Work | Job)[] } | { readonly kernels: readonly Kernel[] };
  readonly settings: Settings;
  readonly files: Readonly<Record<FileFlag, string | undefined>>;
}

export class UsageError extends Error {}

const FLAGS = {
  threads: { type: 'string', default: '2' },
  seconds: { type: 'string', default: '1' },
  sweep: { type: 'boolean', default: false },
  json: { type: 'string' },
  chart: { type: 'string' },
  markdown: { type: 'string' },
  help: { type: 'boolean', short: 'h', default: false },
} as const;

const NOT_FOR_SWEEP = ['seconds', 'chart', 'markdown'];

const namesOf = (items: readonly { name: string }[]): string => items.map(({ name }) => name).join(', ');

export const USAGE = `Usage: npm run bench -- [filter...] [options]

Times eigenstat beside the peers that are installed, and checks that their answers agree.
A filter selects the works whose names contain it, or as in =lm, the one of that name: ${namesOf(WORKS_AND_JOBS)}.

With --sweep, it times eigenstat alone over sizes, shapes, variants, and 1 and N threads, and flags cliffs.
A filter then selects among: ${namesOf(KERNELS)}.

Options:
  --threads N      threads for eigenstat and for the peers' BLAS (default ${FLAGS.threads.default})
  --seconds S      how long each call is repeated for (default ${FLAGS.seconds.default})
  --sweep          run the sweep instead of the works
  --json FILE      also write the results, with the time of every run of a work, to FILE
  --chart FILE     also draw the ratios to the fastest peer, as SVG
  --markdown FILE  also write the figures as a Markdown table
  -h, --help       show this text

Environment:
  EIGENSTAT_BENCH_PYTHON    the Python to use (default: the first python3 on the PATH that has SciPy)
  EIGENSTAT_BENCH_RSCRIPT   the Rscript to use, or several as in PATH; a package runs in the first that has it
  EIGENSTAT_VARIANT         the instruction set of eigenstat's addon, and the only one swept

Exits with 1 if an answer disagrees or a call fails. A missed target or a cliff is only reported.`;

export function parseOptions(args: string[]): Options {
  const { values, positionals, tokens } = parseFlags(args);
  const misplaced = tokens.filter((token) => token.kind === 'option').find(({ name }) => NOT_FOR_SWEEP.includes(name));
  if (values.sweep && misplaced) throw new UsageError(`expected no --${misplaced.name} with --sweep`);
  const threads = Number(values.threads);
  if (!Number.isInteger(threads) || threads < 1) {
    throw new UsageError(`expected --threads to be a positive integer; got '${values.threads}'`);
  }
  const seconds = Number(values.seconds);
  if (!Number.isFinite(seconds) || seconds <= 0) {
    throw new UsageError(`expected --seconds to be a positive number; got '${values.seconds}'`);
  }
  for (const flag of FILE_FLAGS) {
    const file = values[flag];
    if (file !== undefined && !existsSync(dirname(file))) {
      throw new UsageError(`expected --${flag} to name a file in a folder that exists; got '${file}'`);
    }
  }
  const { help, json, chart, markdown } = values;
  const task = values.sweep
    ? { kernels: select(KERNELS, positionals) }
    : { works: select(WORKS_AND_JOBS, positionals) };
  return { help, task, settings: { threads, seconds }, files: { json, chart, markdown } };
}

function parseFlags(args: string[]) {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true, tokens: true });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

function select<T extends { name: string }>(items: readonly T[], filters: readonly string[]): readonly T[] {
  if (filters.length === 0) return items;
  const matches = ({ name }: T, filter: string): boolean =>
    filter.startsWith('=') ? name === filter.slice(1) : name.toLowerCase().includes(filter.toLowerCase());
  const unknown = filters.find((filter) => !items.some((item) => matches(item, filter)));
  if (unknown !== undefined)
    throw new UsageError(`expected a filter to match one of ${namesOf(items)}; got '${unknown}'`);
  return items.filter((item) => filters.some((filter) => matches(item, filter)));
}
