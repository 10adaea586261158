import { MAX_SIZE } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { type CsvTable, ReadAgain } from '../csv/files.js';
import { recordOf } from '../csv/record.js';
import { type Factor, withFault } from '../data/factor.js';
import type { Coded } from '../data/levels.js';
import type { FileColumn } from '../data/problems.js';
import { inSlices } from '../data/slices.js';
import { readDate, readIsoDate } from '../dates/read.js';
import { formatReader } from '../dates/read-format.js';
import { DateSurvey } from '../dates/survey.js';
import type { DateReader } from '../dates/written.js';
import { requireMemory, watchGrowth } from '../native/room.js';
import { awaitSteps, pause, type Steps } from '../native/steps.js';
import { type Builder, DateBuilder, FactorBuilder, NumberBuilder } from './builders.js';
import { Converter, isTime } from './convert.js';
import type { Cells, Field } from './format.js';
import { type FileLevels, JointLevels } from './joint-levels.js';
import type { Member } from './members.js';
import { type Plan, type PlannedColumn, planReading } from './plan.js';
import type { TableFilesOptions, TableReader } from './reader.js';
import { Problems } from './remarks.js';
import type { Opened } from './source.js';
import type { Context } from './table-file.js';

/** Smaller batches, as from small row groups, are joined into chunks of so many cells. */
const MIN_CHUNK_CELLS = 2 ** 18;

/** A batch whose missing cells are marked, with what converts each column further. */
interface Taken {
  readonly rows: number;
  readonly member: number;
  readonly cells: readonly Cells[];
  readonly converters: readonly Converter[];
}

/** Where one column's batches go. */
interface Sink {
  add(cells: Cells, converter: Converter, member: number): Steps<void>;
  take(): Steps<FileColumn>;
}

function sinkOf<Part>(
  builder: Builder<Part, FileColumn>,
  convert: (cells: Cells, converter: Converter, member: number) => Steps<Part>,
): Sink {
  return {
    *add(cells, converter, member) {
      yield* builder.add(yield* convert(cells, converter, member));
    },
    take: () => builder.take(),
  };
}

/** Files of which at least one says what its columns hold, read as one table. */
export class TypedFiles implements TableReader {
  readonly #problems: Problems;
  #planning: Promise<Plan> | undefined;
  /** The columns of integers that have proved too large for numbers. */
  readonly #ids = new Set<PlannedColumn>();
  /** For each member, where it has a column's dates as text or numbers. */
  readonly #dateReaders = new Map<PlannedColumn, (DateReader | undefined)[]>();
  readonly #jointLevels = new Map<PlannedColumn, JointLevels>();
  #hasSeenAll = false;

  constructor(
    private readonly context: Context,
    private readonly opened: readonly Opened[],
    private readonly options: TableFilesOptions,
  ) {
    this.#problems = new Problems(context, options.onNote);
  }

  async header(): Promise<string[]> {
    return (await this.#plan()).header;
  }

  async readAll(): Promise<CsvTable> {
    for (;;) {
      try {
        for await (const table of this.#pass(true)) return table;
      } catch (error) {
        if (!(error instanceof ReadAgain)) throw error;
      }
    }
  }

  chunks(): AsyncGenerator<CsvTable> {
    return this.#pass(false);
  }

  async confirmChunks(): Promise<void> {
    if (this.#hasSeenAll || !(await this.#plan()).columns.some(({ type }) => type === 'integers')) return;
    for await (const _ of this.#pass(false));
  }

  #plan(): Promise<Plan> {
    this.#planning ??= planReading(this.context, this.opened, this.options, this.#problems);
    return this.#planning;
  }

  #run<Result>(steps: Steps<Result>): Promise<Result> {
    return awaitSteps(this.context.check, steps, { signal: this.context.signal });
  }

  async *#batchesOf(
    members: readonly Member[],
    index: number,
    columns: readonly PlannedColumn[],
    onProgress: (fraction: number) => void,
  ): AsyncGenerator<Taken> {
    const member = members[index];
    const { label, fields, missing } = member;
    const positions = columns.map((column) => column.positions[index]);
    const converters = positions.map(
      (position) => new Converter(this.context, { ...(fields[position] as Field), label }, missing, this.#problems),
    );
    let firstRow = 0;
    function* takeAll(stored: readonly Cells[]): Steps<Cells[]> {
      const cells: Cells[] = [];
      for (const [k, converter] of converters.entries()) {
        cells.push(yield* converter.take(stored[k], firstRow));
        yield* pause();
      }
      return cells;
    }
    for await (const { rows, columns: stored } of member.batches(positions, onProgress)) {
      yield { rows, member: index, cells: await this.#run(takeAll(stored)), converters };
      firstRow += rows;
    }
    for (const converter of converters) converter.finish();
  }

  /** Without a format, it takes all of a column's cells to tell whether the day or the month comes first. */
  async #dateReader({ members }: Plan, index: number, column: PlannedColumn): Promise<DateReader | undefined> {
    const { check, settings, optionName } = this.context;
    const { label, fields, isoDates } = members[index];
    const { type } = fields[column.positions[index]] as Field;
    if (isTime(type) || type === 'nulls') return undefined;
    if (isoDates?.includes(column.name)) return readIsoDate;
    const format = Object.hasOwn(settings.dates, column.name) ? settings.dates[column.name] : undefined;
    if (format !== undefined) return formatReader(format);
    const survey = new DateSurvey();
    for await (const { cells, converters } of this.#batchesOf(members, index, [column], () => {})) {
      const { levels } = await this.#run(converters[0].usedTexts(cells[0]));
      await this.#run(
        inSlices(levels.length, (from, to) => {
          for (let code = from; code < to; code++) survey.see(levels[code]);
        }),
      );
    }
    const { fault, guess, order } = survey;
    const subject = `column ${describe(column.name)} of ${label}`;
    if (fault !== undefined)
      throw check.error('ERR_FILE_FORMAT', `${subject} ${fault}; give its format in the option ${optionName('dates')}`);
    if (guess !== undefined) this.#problems.add({ column: column.name, message: `${subject} ${guess}`, isGuess: true });
    return (text) => readDate(text, order);
  }

  async #learnDates(plan: Plan): Promise<void> {
    for (const column of plan.columns) {
      if (column.type !== 'dates' || this.#dateReaders.has(column)) continue;
      const readers: (DateReader | undefined)[] = [];
      for (const index of plan.members.keys()) readers.push(await this.#dateReader(plan, index, column));
      this.#dateReaders.set(column, readers);
    }
  }

  /** A file's first batch shows the levels of its factors. */
  async #learnLevels({ members, columns }: Plan): Promise<void> {
    for (const column of members.length > 1 ? columns : []) {
      const { name, type } = column;
      if ((type !== 'categories' && type !== 'ordered') || this.#jointLevels.has(column)) continue;
      const factors: FileLevels[] = [];
      for (const [index, { label, fields }] of members.entries()) {
        if (!['categories', 'ordered'].includes(fields[column.positions[index]].type)) continue;
        for await (const { cells } of this.#batchesOf(members, index, [column], () => {})) {
          factors.push({ label, levels: (cells[0] as Coded).levels });
          break;
        }
      }
      if (factors.length > 0)
        this.#jointLevels.set(column, new JointLevels(this.context, name, type === 'ordered', factors));
    }
  }

  /** @param rows Of the whole table, where it is read whole and they are known. */
  #sinkFor(column: PlannedColumn, rows: number | undefined): Sink {
    const { check } = this.context;
    const { name } = column;
    const type = this.#ids.has(column) ? 'text' : column.type;
    if (type === 'numbers' || type === 'integers')
      return sinkOf(new NumberBuilder(check, rows), (cells, converter) => converter.toNumbers(cells));
    if (type === 'booleans')
      return sinkOf(new FactorBuilder(check, name, 'text'), (cells, converter) => converter.toTruths(cells));
    if (type !== 'dates') {
      const joint = this.#jointLevels.get(column);
      return sinkOf(new FactorBuilder(check, name, type, joint?.leader.levels), function* (cells, converter) {
        const coded = yield* converter.toText(cells);
        const { label, type: stored } = converter.origin;
        if (stored === 'text') joint?.requirePlaces({ label, levels: coded.levels });
        return coded;
      });
    }
    const readers = this.#dateReaders.get(column) ?? [];
    return sinkOf(new DateBuilder(), (cells, converter, member) => converter.toDates(cells, readers[member]));
  }

  /** Records the columns in which this batch has integers too long for a double. Returns whether any is new. */
  #findIds({ members, columns }: Plan, { cells, member }: Taken): boolean {
    const known = this.#ids.size;
    for (const [k, column] of columns.entries()) {
      if (column.type !== 'integers' || cells[k] instanceof Float64Array || this.#ids.has(column)) continue;
      this.#ids.add(column);
      const message =
        `column ${describe(column.name)} of ${members[member].label} has integers that a double cannot hold, and is ` +
        `read as text; list it in the option ${this.context.optionName('numeric')} to round them`;
      this.#problems.add({ column: column.name, message, isGuess: true });
    }
    return this.#ids.size > known;
  }

  *#table({ header, columns: planned, hasRowNames }: Plan, sinks: readonly Sink[], rows: number): Steps<CsvTable> {
    const columns: FileColumn[] = [];
    for (const [k, { fault }] of planned.entries()) {
      const column = yield* sinks[k].take();
      columns.push(fault === undefined ? column : withFault(column as Factor, fault));
      yield* pause();
    }
    const read = planned.slice(0, hasRowNames ? -1 : undefined);
    const names = read.map(({ name }) => name);
    return {
      header,
      names,
      columns: yield* recordOf(names, (_, k) => columns[k]),
      logical: read.filter(({ type }) => type === 'booleans').map(({ name }) => name),
      rows,
      rowNames: hasRowNames ? (columns.at(-1) as Float64Array | Factor) : undefined,
      problems: this.#problems.list,
    };
  }

  #requireRoom({ columns }: Plan, rows: number, keep: (bytes: number) => void, added: number): void {
    if (rows > MAX_SIZE)
      throw this.context.check.error('ERR_TOO_LARGE', `expected at most ${MAX_SIZE} rows; got ${rows}`);
    keep(added * columns.reduce((sum, { type }) => sum + (type === 'numbers' || type === 'integers' ? 8 : 4), 0));
  }

  /**
   * Once a column proves to hold long ids, this yields no more chunks but reads to the end, so that one more pass is
   * enough. CsvFiles does the same.
   */
  async *#pass(isWhole: boolean): AsyncGenerator<CsvTable> {
    const { check } = this.context;
    const plan = await this.#plan();
    const { members, columns } = plan;
    const known = isWhole && members.every((member) => member.rows !== undefined);
    const total = known ? members.reduce((sum, member) => sum + (member.rows ?? 0), 0) : undefined;
    const keep = watchGrowth(check, 'the table', requireMemory);
    if (total !== undefined) this.#requireRoom(plan, total, keep, total);
    await this.#learnDates(plan);
    await this.#learnLevels(plan);

    const sinks = columns.map((column) => this.#sinkFor(column, total));
    function* add({ cells, converters, member }: Taken): Steps<void> {
      for (const [k, sink] of sinks.entries()) {
        yield* sink.add(cells[k], converters[k], member);
        yield* pause();
      }
    }
    let [seen, held, isMisread] = [0, 0, false];
    for (const index of members.keys()) {
      const onProgress = (fraction: number): void => this.options.onBytes?.(index + fraction, members.length);
      for await (const batch of this.#batchesOf(members, index, columns, onProgress)) {
        if (this.#findIds(plan, batch)) {
          isMisread ||= seen > 0;
          for (const [k, column] of columns.entries())
            if (this.#ids.has(column)) sinks[k] = this.#sinkFor(column, total);
        }
        seen += batch.rows;
        if (isMisread) continue;
        if (isWhole && total === undefined) this.#requireRoom(plan, seen, keep, batch.rows);
        await this.#run(add(batch));
        held += batch.rows;
        if (isWhole || held * Math.max(1, columns.length) < MIN_CHUNK_CELLS) continue;
        yield await this.#run(this.#table(plan, sinks, held));
        held = 0;
      }
      this.#problems.addAbout(
        columns.map(({ name }) => name),
        members[index].remarks(),
      );
    }
    this.#hasSeenAll = true;
    if (isMisread) throw new ReadAgain();
    if (held > 0 || seen === 0) yield await this.#run(this.#table(plan, sinks, held));
  }
}
