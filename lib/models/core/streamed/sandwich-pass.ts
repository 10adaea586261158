// A stream's sandwich covariance, from one more pass once the coefficients are known.
import { Distinct } from '../../../data/levels.js';
import type { Design } from '../../../design/design.js';
import type { GroupId } from '../../../formula/groups.js';
import type { ChunkFrame } from '../../../formula/streamed/chunk-frames.js';
import type { Steps } from '../../../native/steps.js';
import type { SandwichChoice } from '../covariance/choice.js';
import {
  clusterWeight,
  conclude,
  minClusters,
  newMeat,
  requireShortLag,
  usualSmallSample,
} from '../covariance/conclude.js';
import { zeroWeightWarnings } from '../covariance/departures.js';
import { type MeatSum, type ScoreBatch, WindowSums } from '../covariance/meat.js';
import type { ClusterCount } from '../covariance/robust.js';
import type { Estimates } from '../estimates.js';
import type { ModelKind, SmallSample } from '../kind.js';
import { tabulate } from '../rows.js';
import { Batches } from './batches.js';
import { ClusterSums, Crossing } from './cluster-sums.js';
import type { Passes } from './passes.js';

type Vectors = readonly (Float64Array | undefined)[];

/** How a kind finds the scores of a stream's rows. */
export interface StreamedScores<Own extends Vectors> {
  /** The number of rows in the model frame. */
  readonly rows: number;
  /** The coefficients whose joint test the summary shows. */
  readonly tested?: readonly number[];
  /** What the scores need of a chunk beside its design. */
  vectorsOf(chunk: ChunkFrame): Own;
  /** The scores of one batch. */
  scoresOf(design: Design, vectors: Own): Steps<ScoreBatch>;
}

/**
 * The score sums for every nonempty subset of the clustering variables. Bit k of a subset's number says whether it
 * includes variable k.
 */
class Ways {
  readonly #ids: Distinct<GroupId>[];
  readonly #sums = new Map<number, ClusterSums>();
  readonly #crossings = new Map<number, Crossing>();

  constructor(
    meat: MeatSum,
    private readonly names: readonly string[],
  ) {
    this.#ids = names.map((name) => new Distinct(meat.check, name));
    for (let set = 1; set < 2 ** names.length; set++) {
      this.#sums.set(set, new ClusterSums(meat));
      const members = this.#namesIn(set);
      if (members.length > 1) this.#crossings.set(set, new Crossing(new Distinct(meat.check, members.join(':'))));
    }
  }

  #namesIn(set: number): string[] {
    return this.names.filter((_, k) => set & (1 << k));
  }

  /** For each way, the number of each row's cluster in the whole stream. */
  numbersIn(chunk: ChunkFrame): Float64Array[] {
    return chunk.clusters().map(({ codes, ids }, k) => {
      const numbers = ids.map((id) => this.#ids[k].codeOf(id));
      return tabulate(codes.length, (i) => numbers[codes[i]]);
    });
  }

  *add(batch: ScoreBatch, numbers: readonly Float64Array[]): Steps<void> {
    const codesOf: Int32Array[] = [];
    for (const [set, sums] of this.#sums) {
      const last = 31 - Math.clz32(set);
      const crossing = this.#crossings.get(set);
      codesOf[set] = crossing
        ? yield* crossing.codesOf(codesOf[set - (1 << last)], codesOf[1 << last])
        : new Int32Array(numbers[last]);
      yield* sums.add(batch, codesOf[set]);
    }
  }

  counts(): ClusterCount[] {
    return this.names.map((name, k) => ({ name, count: (this.#sums.get(1 << k) as ClusterSums).counted }));
  }

  *finish(rules: SmallSample): Steps<void> {
    for (const [set, sums] of this.#sums)
      yield* sums.finish(clusterWeight(this.#namesIn(set).length, sums.counted, rules));
  }
}

async function sandwichPass<Own extends Estimates, Kept extends Vectors>(
  passes: Passes,
  choice: SandwichChoice,
  kind: ModelKind<Own>,
  estimates: Own,
  source: StreamedScores<Kept>,
): Promise<Own> {
  const { check } = passes;
  requireShortLag(check, choice.lag, source.rows);
  const meat = newMeat(check, kind, estimates, choice.type);
  const names = choice.ways.map(({ given }) => given as string);
  const [ways, windows] = [new Ways(meat, names), new WindowSums(meat, choice.lag)];
  function* add(design: Design, vectors: Vectors): Steps<void> {
    const batch = yield* source.scoresOf(design, vectors.slice(names.length) as Vectors as Kept);
    yield* names.length > 0 ? ways.add(batch, vectors.slice(0, names.length) as Float64Array[]) : windows.add(batch);
  }
  const batches = new Batches<Vectors>(check, ({ design, vectors }) => passes.run(add(design, vectors)));
  await passes.repeatLast((chunk) => {
    const vectors = [...ways.numbersIn(chunk), ...source.vectorsOf(chunk)];
    return batches.add({ design: chunk.designFor(estimates.schema), vectors });
  });
  await batches.flush();

  const clusters = ways.counts();
  const smallSample = usualSmallSample(kind, estimates, choice.type, minClusters(check, clusters));
  await passes.run(names.length > 0 ? ways.finish(smallSample) : windows.finish());
  const departures = zeroWeightWarnings(source.rows, estimates.nobs);
  return passes.run(
    conclude(check, estimates, { choice, meat, clusters, smallSample, tested: source.tested, departures }),
  );
}

/** The estimates under the covariance that the stream's fitter was given. */
export async function withStreamedCovariance<Own extends Estimates, Kept extends Vectors>(
  passes: Passes,
  kind: ModelKind<Own>,
  estimates: Own,
  source: StreamedScores<Kept>,
): Promise<Own> {
  return passes.sandwich ? await sandwichPass(passes, passes.sandwich, kind, estimates, source) : estimates;
}
