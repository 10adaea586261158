import { withCommas } from '../common/commas.js';
import { type Axis, linearAxis } from './axis.js';

/** With more chromosomes than this, the short ones are taken for scaffolds, and share a band. */
const MAX_BANDS = 60;
// These three are shares of the genome's total length.
const MIN_OWN_BAND = 0.005;
const MIN_WIDTH = 0.004;
const GAP = 0.004;

const SEX_AND_ORGANELLES = ['PAR1', 'X', 'PAR2', 'Y', 'XY', 'Z', 'W', 'M', 'MT'];
const ROMAN = /^(X{0,3})(IX|IV|V?I{0,3})$/;
const ROMAN_UNITS = ['', 'I', 'II', 'III', 'IV', 'V', 'VI', 'VII', 'VIII', 'IX'];

interface Chromosome {
  readonly name: string;
  least: number;
  greatest: number;
  band: number;
  /** Where its least position lies on the axis. */
  start: number;
}

export interface Band {
  readonly label: string;
  /** On the axis. */
  readonly middle: number;
}

/** Chromosomes laid end to end. */
export interface Genome {
  readonly axis: Axis;
  /** None for a single chromosome, whose axis shows positions. */
  readonly bands: readonly Band[];
  /** Each variant's value on the axis. */
  readonly x: Float64Array;
  readonly bandOf: Uint8Array;
}

const shortName = (name: string): string => name.replace(/^chr(?:omosome|om)?_?(?=.)/i, '');

/** Sorts as people do: 1, 2, 2L, 10, X, Y, MT, scaffold9, scaffold10, and PLINK's 0 for the unplaced last. */
function sortKey(name: string, isRoman: boolean): string {
  const short = shortName(name).toUpperCase();
  const [, tens, units] = (isRoman && ROMAN.exec(short)) || [];
  const plain = tens === undefined ? short : String(10 * tens.length + ROMAN_UNITS.indexOf(units));
  const special = SEX_AND_ORGANELLES.indexOf(plain);
  const rank = plain === '0' ? 'd' : /^\d+[A-Z]?$/.test(plain) ? 'a' : special >= 0 ? `b${special}` : 'c';
  return `${rank}${plain.replace(/\d+/g, (digits) => digits.padStart(20, '0'))} ${name}`;
}

function inNaturalOrder(chromosomes: readonly Chromosome[]): Chromosome[] {
  // X means 10 only where the chromosomes have Roman numerals; otherwise it is the sex chromosome.
  const isRoman = chromosomes.some(({ name }) => shortName(name) === 'II');
  return chromosomes
    .map((chromosome) => ({ chromosome, key: sortKey(chromosome.name, isRoman) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ chromosome }) => chromosome);
}

function collect(names: ArrayLike<string>, positions: Float64Array): [Chromosome[], Int32Array] {
  const found: Chromosome[] = [];
  const indices = new Map<string, number>();
  const indexOf = new Int32Array(positions.length);
  for (let j = 0; j < positions.length; j++) {
    let index = j > 0 && names[j] === names[j - 1] ? indexOf[j - 1] : indices.get(String(names[j]));
    if (index === undefined) {
      const name = String(names[j]);
      index = found.push({ name, least: positions[j], greatest: positions[j], band: 0, start: 0 }) - 1;
      indices.set(name, index);
    }
    indexOf[j] = index;
    found[index].least = Math.min(found[index].least, positions[j]);
    found[index].greatest = Math.max(found[index].greatest, positions[j]);
  }
  return [found, indexOf];
}

const lengthOf = ({ least, greatest }: Chromosome): number => greatest - least + 1;
const totalLength = (some: readonly Chromosome[]): number => some.reduce((sum, one) => sum + lengthOf(one), 0);

/** The chromosomes of each band. */
function banded(sorted: readonly Chromosome[]): Chromosome[][] {
  if (sorted.length <= MAX_BANDS) return sorted.map((chromosome) => [chromosome]);
  const least = MIN_OWN_BAND * totalLength(sorted);
  const long = sorted.filter((chromosome) => lengthOf(chromosome) >= least);
  const short = sorted.filter((chromosome) => lengthOf(chromosome) < least);
  return [...long.map((chromosome) => [chromosome]), ...(short.length > 0 ? [short] : [])];
}

function oneChromosome({ name, least, greatest }: Chromosome, positions: Float64Array): Genome {
  const [unit, size] = greatest >= 1e6 ? ['Mb', 1e6] : greatest >= 1e4 ? ['kb', 1e3] : ['bp', 1];
  return {
    axis: linearAxis(`Position on chromosome ${shortName(name).slice(0, 40)} (${unit})`, [
      least / size,
      greatest / size,
    ]),
    bands: [],
    x: positions.map((position) => position / size),
    bandOf: new Uint8Array(positions.length),
  };
}

/** Variants may come in any order. */
export function layOutGenome(names: ArrayLike<string>, positions: Float64Array): Genome {
  const [chromosomes, indexOf] = collect(names, positions);
  if (chromosomes.length === 1) return oneChromosome(chromosomes[0], positions);

  const total = totalLength(chromosomes) || 1;
  let end = GAP * total;
  const bands = banded(inNaturalOrder(chromosomes)).map((members, band, all): Band => {
    const length = totalLength(members);
    const width = Math.max(length, MIN_WIDTH * total) + GAP * total;
    let start = end + (width - length + 1) / 2;
    for (const chromosome of members) {
      Object.assign(chromosome, { band, start });
      start += lengthOf(chromosome);
    }
    end += width;
    const pooled = `${withCommas(members.length)} ${all.length > 1 ? 'others' : 'scaffolds'}`;
    return { label: members.length > 1 ? pooled : shortName(members[0].name), middle: end - width / 2 };
  });

  const [x, bandOf] = [new Float64Array(positions.length), new Uint8Array(positions.length)];
  for (let j = 0; j < x.length; j++) {
    const { start, least, band } = chromosomes[indexOf[j]];
    x[j] = start + (positions[j] - least);
    bandOf[j] = band;
  }
  return { axis: { title: 'Chromosome', low: 0, high: end + GAP * total, ticks: [] }, bands, x, bandOf };
}
