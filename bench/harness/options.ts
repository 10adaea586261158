import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { KERNELS, type Kernel } from '../sweep/kernels.js';
import { SUBJECTS, WORKS_AND_JOBS } from '../works/index.js';
import type { Job } from './job.js';
import type { Work } from './work.js';

export interface Settings {
  readonly threads: number;
  readonly rounds: number;
  /** How long a call is repeated for in each of its turns. */
  readonly seconds: number;
}

const FILE_FLAGS = ['save', 'json', 'chart', 'markdown'] as const;
type FileFlag = (typeof FILE_FLAGS)[number];

type Task =
  | { readonly kind: 'help' }
  | { readonly kind: 'install-peers' }
  | { readonly kind: 'works'; readonly works: readonly (Work | Job)[] }
  | { readonly kind: 'from'; readonly file: string }
  | { readonly kind: 'sweep'; readonly kernels: readonly Kernel[] };

export interface Options {
  readonly task: Task;
  readonly settings: Settings;
  readonly files: Readonly<Record<FileFlag, string | undefined>>;
}

export class UsageError extends Error {}

const FLAGS = {
  threads: { type: 'string', default: '2' },
  rounds: { type: 'string', default: '3' },
  seconds: { type: 'string', default: '0.3' },
  save: { type: 'string' },
  from: { type: 'string' },
  json: { type: 'string' },
  chart: { type: 'string' },
  markdown: { type: 'string' },
  'install-peers': { type: 'boolean' },
  sweep: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

/** The flags that choose another task than timing the works, and the flags that each of them takes. */
const TASK_FLAGS = { 'install-peers': [], from: ['json', 'chart', 'markdown'], sweep: ['threads', 'json'] };

const namesOf = (items: readonly { name: string }[]): string => items.map(({ name }) => name).join('; ');

export const USAGE = `Usage: npm run bench -- [filter...] [options]

Times eigenstat beside the peers that are installed, and checks that their answers agree. Contenders take turns, each in
a new process. A ratio is the median over the rounds of the fastest peer's time ÷ ours, and comes with its range.

A filter selects the works whose names contain it, or as in =lm, the one of that name:
${Object.values(SUBJECTS)
  .map((works) => `  ${namesOf(works)}`)
  .join('\n')}

With --sweep, it times eigenstat alone over sizes, shapes, variants, and 1 and N threads, and flags cliffs.
A filter then selects among: ${namesOf(KERNELS)}.

Options:
  --install-peers  install R with its peer packages, and NumPy and SciPy on OpenBLAS and on MKL, from conda-forge;
                   it needs micromamba, mamba or conda, and later runs find these peers by themselves
  --threads N      threads for eigenstat and for the peers (default ${FLAGS.threads.default})
  --rounds N       how many turns each contender has, unless it is far behind or very slow (default ${FLAGS.rounds.default})
  --seconds S      how long a call is repeated for in each turn (default ${FLAGS.seconds.default})
  --save FILE      keep the results in FILE, as JSON, as each work ends; works that FILE has and this run has not
                   stay there, and are in the summary, the chart and the Markdown
  --from FILE      time nothing, and report the results that were saved in FILE
  --markdown FILE  also write the machine, the peers and the figures as Markdown
  --chart FILE     also draw the ratios to the fastest peer, as SVG
  --json FILE      also write the results, with the time of every run, over FILE at the end
  --sweep          run the sweep instead of the works
  -h, --help       show this text

Environment:
  EIGENSTAT_BENCH_PEERS     the folder of --install-peers (default: eigenstat/bench-peers in $XDG_CACHE_HOME or ~/.cache)
  EIGENSTAT_BENCH_PYTHON    the Pythons to try, listed as in PATH (default: those of --install-peers, then each python3
                            on the PATH); the first on MKL runs, and the first on another BLAS
  EIGENSTAT_BENCH_RSCRIPT   the Rscripts to try, likewise (default: that on the PATH, and that of --install-peers); a
                            package runs in the newest R that has it, and one on OpenBLAS or MKL is preferred
  EIGENSTAT_VARIANT         the instruction set of eigenstat's addon, and the only one swept; with avx2 on a CPU that
                            has AVX-512, the peers are held to AVX2 too

Exits with 1 if an answer disagrees or a call fails. A missed target or a cliff is only reported.`;

export function parseOptions(args: string[]): Options {
  const { values, positionals, tokens } = parseFlags(args);
  const given: string[] = tokens.filter((token) => token.kind === 'option').map(({ name }) => name);
  for (const [flag, allowed] of Object.entries(TASK_FLAGS)) {
    const misplaced = given.find((name) => ![flag, 'help', ...allowed].includes(name));
    if (given.includes(flag) && misplaced) throw new UsageError(`expected no --${misplaced} with --${flag}`);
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
  const { save, json, chart, markdown } = values;
  return {
    task: taskOf(values, positionals),
    settings: { threads: count('threads', values.threads), rounds: count('rounds', values.rounds), seconds },
    files: { save, json, chart, markdown },
  };
}

function taskOf(values: ReturnType<typeof parseFlags>['values'], filters: readonly string[]): Task {
  if (values.help) return { kind: 'help' };
  if (values.sweep) return { kind: 'sweep', kernels: select(KERNELS, filters) };
  if (values.from === undefined && !values['install-peers']) {
    return { kind: 'works', works: select(WORKS_AND_JOBS, filters) };
  }
  if (filters.length > 0) throw new UsageError(`expected no filter where nothing is timed; got '${filters[0]}'`);
  return values.from === undefined ? { kind: 'install-peers' } : { kind: 'from', file: values.from };
}

function count(flag: string, text: string): number {
  const value = Number(text);
  if (Number.isInteger(value) && value >= 1) return value;
  throw new UsageError(`expected --${flag} to be a positive integer; got '${text}'`);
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
