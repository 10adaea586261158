import { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import { type Factor, isFactor } from '../../data/factor.js';
import type { FileColumn } from '../../data/problems.js';
import { asRawTable } from '../../data/table.js';
import { EigenstatError, type ErrorCode } from '../../errors.js';
import { copyIds } from '../../genetics/ids.js';
import { allIndices, type Matches, markChosen, matchSamples } from '../../genetics/match-samples.js';
import { missingCodesIn, type SampleColumn, withoutCodes } from '../../genetics/missing-codes.js';
import type { Samples } from '../../genetics/names.js';
import { runSteps } from '../../native/steps.js';
import type { TableInput } from '../../tables/source.js';
import { listNames } from '../columns.js';
import type { CsvFlags } from '../csv-flags.js';
import { Tables } from '../inputs.js';
import { applyMissingCodes, type MissingCodeFlags } from './missing-codes.js';

// A file of phenotypes or covariates: PLINK's, or any table with a column of ids.

export interface SampleFlags extends CsvFlags, MissingCodeFlags {
  readonly id?: string;
}

export interface SampleTable {
  readonly columns: Map<string, FileColumn>;
  /** The names of those that hold TRUE and FALSE, still as text. */
  readonly logical: readonly string[];
  readonly rows: number;
  readonly matches: Matches;
  readonly notes: string[];
}

const WITHOUT_FAMILIES = '--id IID leaves the families out';
/** Columns of a .psam file that name samples. */
const OTHER_IDS = ['FID', '#FID', 'IID', '#IID', 'SID', 'PAT', 'MAT'];

/** A Check whose errors name the file, since phenotypes and covariates may come from two. */
class FileCheck extends Check {
  constructor(private readonly label: string) {
    super('assoc');
  }

  override error(code: ErrorCode, message: string): EigenstatError {
    return super.error(code, `${this.label}: ${message}`);
  }
}

export class SampleFile {
  /** The columns that a formula may use. */
  readonly names: readonly string[];
  /** Whether PLINK's codes for missing values hold in it. */
  readonly isPlink: boolean;

  /** @param aliases For each name in `header`, the name that a formula uses. */
  private constructor(
    private readonly source: TableInput,
    private readonly flags: SampleFlags,
    private readonly header: readonly string[],
    private readonly aliases: readonly string[],
    readonly id: string,
    readonly familyId: string | undefined,
  ) {
    this.isPlink = aliases.includes('IID') || aliases.includes('#IID');
    this.names = aliases.filter((name) => name !== id && !(this.isPlink && OTHER_IDS.includes(name)));
  }

  get label(): string {
    return this.source.input.label;
  }

  /** @param stem The prefix of plink2's names for the columns of a file without a header, as in PHENO1. */
  static async open(source: TableInput, flags: SampleFlags, samples: Samples, stem: string): Promise<SampleFile> {
    const failures: unknown[] = [];
    // PLINK lets one file mix tabs and spaces, where the reader would settle on tabs.
    for (const dialect of flags.delimiter === undefined ? [flags, { ...flags, delimiter: ' ' }] : [flags]) {
      try {
        // The columns that --text and --numeric list may be in the other file, or have no header.
        const tables = new Tables([source], { ...dialect, text: [], numeric: [], dates: {} });
        return SampleFile.#byHeader(source, dialect, await tables.header());
      } catch (error) {
        failures.push(error);
      }
      const bare = { ...dialect, header: false };
      const header = flags.header ? undefined : await headerOverSample(new Tables([source], bare), samples);
      if (header === undefined) continue;
      const aliases = header.map((_, j) => ['FID', 'IID'][j] ?? `${stem}${j - 1}`);
      return new SampleFile(source, bare, header, aliases, 'IID', 'FID');
    }
    throw failures[0];
  }

  static #byHeader(source: TableInput, flags: SampleFlags, header: readonly string[]): SampleFile {
    const find = (name: string): string | undefined => header.find((known) => known === name || known === `#${name}`);
    const chosen = flags.id === undefined ? undefined : find(flags.id);
    if (chosen !== undefined) return new SampleFile(source, flags, header, header, chosen, undefined);
    const id = find('IID');
    if (id !== undefined) return new SampleFile(source, flags, header, header, id, find('FID'));
    const wanted =
      flags.id === undefined ? 'IID, or --id to name its column of ids' : `${describe(flags.id)}, which --id names`;
    throw new Error(
      `expected ${source.input.label} to have the column ${wanted}; the columns are ${listNames(header)}`,
    );
  }

  /** Reads the ids and the columns in `wanted`. */
  async read(wanted: readonly string[], samples: Samples): Promise<SampleTable> {
    const { header, aliases, id, familyId, flags } = this;
    const ids = familyId === undefined ? [id] : [id, familyId];
    const stored = new Map(aliases.map((name, j) => [name, header[j]]));
    const storedName = (name: string): string => stored.get(name) as string;
    const read = new Set([...ids, ...wanted].map(storedName));
    const present = (names: readonly string[] = []): string[] => names.flatMap((name) => stored.get(name) ?? []);
    // To PLINK, NA is an id like any other.
    const table = await new Tables([this.source], { ...flags, naIsText: flags.naIsText || this.isPlink })
      .open({
        wanted: (name) => read.has(name),
        text: present([...ids, ...(flags.text ?? [])]),
        numeric: present(flags.numeric),
        dates: Object.fromEntries(
          Object.entries(flags.dates ?? {}).flatMap(([name, format]) => present([name]).map((own) => [own, format])),
        ),
        dropsRowNames: true,
      })
      .readAll();

    const columnOf = (name: string): FileColumn => table.columns[storedName(name)];
    const columns = new Map(ids.map((name) => [name, columnOf(name)]));
    const matches = this.#match(columns, samples);
    const notes = [...this.#namingNotes(), ...this.#familyNotes(columns, matches, samples)];
    const allRows = allIndices(table.rows);
    // Skip the columns that the reader left out. It has already printed a note about them.
    for (const name of wanted.filter((some) => Object.hasOwn(table.columns, storedName(some)))) {
      const given = columnOf(name);
      const column = Array.isArray(given) ? given : this.#decode(name, given, allRows, notes);
      if (isFactor(column) && !flags.text?.includes(name)) notes.push(...numbersAsLevelsNotes(name, column));
      columns.set(name, column);
    }
    const logical = wanted.filter((name) => table.logical.includes(storedName(name)));
    return { columns, logical, rows: table.rows, matches, notes };
  }

  #decode(name: string, column: SampleColumn, rows: Int32Array, notes: string[]): SampleColumn {
    const { isPlink, flags } = this;
    const found = missingCodesIn(name, column, rows);
    const codes = flags.naIsText ? found.filter(({ value }) => typeof value === 'number') : found;
    // NA was kept as text only for the sake of the ids. It is missing in any table, and needs no note.
    const plain = codes.filter(({ value }) => value === 'NA');
    const others = codes.filter((code) => !plain.includes(code));
    return applyMissingCodes(name, withoutCodes(column, plain), others, isPlink, flags, notes);
  }

  #match(ids: ReadonlyMap<string, FileColumn>, samples: Samples): Matches {
    const check = new FileCheck(this.label);
    const table = asRawTable(check, 'data', Object.fromEntries(ids));
    const remedies = { familyColumn: 'a column FID, without --id,', withoutFamilies: WITHOUT_FAMILIES };
    return runSteps(check, matchSamples(check, samples, copyIds(check, table, this.id, this.familyId), remedies));
  }

  #namingNotes(): string[] {
    return this.aliases === this.header
      ? []
      : [`${this.label} has no header, so its columns are ${listNames(this.names)}`];
  }

  /**
   * Reports rows whose IID matches a sample but whose FID does not, as happens when files use different conventions.
   */
  #familyNotes(ids: ReadonlyMap<string, FileColumn>, matches: Matches, { fid, iid }: Samples): string[] {
    if (this.familyId === undefined || matches.samples.length === iid.length) return [];
    const factors = [this.id, this.familyId].map((name) => ids.get(name) as Factor);
    if (matches.rows.length === factors[0].codes.length) return [];
    const [own, families] = factors.map((factor) => factor.toArray());
    const [hasRow, hasSample] = [markChosen(matches.samples, iid.length), markChosen(matches.rows, own.length)];
    const spare = new Map<unknown, string>(iid.flatMap((id, i) => (hasRow[i] ? [] : [[id, fid[i]]])));
    const rows = [...own.keys()].filter((row) => !hasSample[row] && spare.has(own[row]));
    if (rows.length === 0) return [];
    const [id, family] = [own[rows[0]], families[rows[0]] ?? ''];
    const example = `${describe(id)}, in ${describe(family)} where the .fam has ${describe(spare.get(id))}`;
    return [
      `rows of ${this.label} left out for their FID alone: ${rows.length}, such as ${example}; ${WITHOUT_FAMILIES}`,
    ];
  }
}

/**
 * Notes a column of numbers that a value such as '5+' has made a factor. A scan prints no coefficients to reveal that.
 */
function numbersAsLevelsNotes(name: string, { levels }: Factor): string[] {
  const words = levels.filter((level) => Number.isNaN(Number(level)));
  if (words.length === levels.length) return [];
  const cause = words.length > 0 ? `, since it holds ${listNames(words)} among its numbers` : '';
  return [
    `${describe(name)} is a factor of ${levels.length} levels${cause}; for numbers, give --numeric, and any word to --missing`,
  ];
}

/** The columns of a file that starts without a header, as PLINK 1 allows: with an FID, an IID and a value. */
async function headerOverSample(tables: Tables, { fid, iid }: Samples): Promise<string[] | undefined> {
  const text = ['V1', 'V2', 'V3'];
  const files = tables.open({ wanted: (name) => text.includes(name), text, numeric: [], dates: {} });
  try {
    for await (const { header, columns } of files.chunks()) {
      const [families, own, values] = text.map((name) => (columns[name] as Factor).toArray());
      const known = new Set(iid.map((id, i) => `${fid[i]} ${id}`));
      const first = own.findIndex((id, row) => known.has(`${families[row]} ${id}`));
      return first === 0 || (first > 0 && Number.isFinite(Number(values[0]))) ? header : undefined;
    }
  } catch (error) {
    // Ignore it: the caller reports the error from reading the file with a header, which is more helpful.
    if (!(error instanceof EigenstatError)) throw error;
  }
  return undefined;
}
