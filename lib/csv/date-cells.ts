import { describe } from '../checks/describe.js';
import { type DateColumn, datesOfCodes, requireRoomForDates } from '../data/date-column.js';
import type { Factor } from '../data/factor.js';
import { mapInSlices } from '../data/slices.js';
import { readDate, readIsoDate } from '../dates/read.js';
import { formatReader, likelyFormat } from '../dates/read-format.js';
import { DateSurvey } from '../dates/survey.js';
import type { WrittenDate } from '../dates/written.js';
import type { Steps } from '../native/steps.js';
import type { Example } from './examples.js';
import type { Reading } from './reading.js';

/** A column that the option `dates` names. It is read as text, and converted once all its cells have been seen. */
export class DateCells {
  readonly #survey = new DateSurvey();
  readonly #byFormat: ((text: string) => WrittenDate | undefined) | undefined;
  /** Cells that are read as ISO dates despite the format, such as a workbook's own dates. */
  readonly #isoCells = new Set<string>();
  #reading: Reading | undefined;
  #firstNonDate: Example | undefined;

  constructor(
    private readonly name: string,
    private readonly format: string | undefined,
  ) {
    const read = format === undefined ? undefined : formatReader(format);
    this.#byFormat = read && ((text) => (this.#isoCells.has(text) ? readIsoDate(text) : read(text)));
  }

  /** For a cell that is not missing. */
  add(example: Example): void {
    this.#reading ??= example.reading;
    if (this.#firstNonDate !== undefined) return;
    if (this.#byFormat && example.reading.settings.isoDates?.includes(this.name)) this.#isoCells.add(example.text);
    const isDate = this.#byFormat ? this.#byFormat(example.text) !== undefined : this.#survey.see(example.text);
    if (!isDate) this.#firstNonDate = example;
  }

  /** Throws unless every cell is a date with one meaning, and lists what was guessed. */
  requireSound(): void {
    const [reading, column] = [this.#reading, `column ${describe(this.name)}`];
    if (reading === undefined) return;
    const giveFormat = `give its format, such as '${likelyFormat(this.#firstNonDate?.text)}', in ${reading.option('dates')}`;
    if (this.#firstNonDate !== undefined) {
      const { text, line, reading: own } = this.#firstNonDate;
      const [form, fix] =
        this.format === undefined ? ['', `, or ${giveFormat}`] : [` in the format ${describe(this.format)}`, ''];
      throw own.lineError(
        line,
        `has ${describe(text)} in ${column}, which is no date${form}; ` +
          `correct it, or list it in ${reading.option('missing')} if it means no value${fix}`,
      );
    }
    const { fault, guess } = this.#survey;
    if (fault !== undefined)
      throw reading.check.error('ERR_FILE_FORMAT', `${column} of ${reading.label} ${fault}; ${giveFormat}`);
    if (guess !== undefined)
      reading.list(`dates ${this.name}`, { column: this.name, message: `${column} of ${reading.label} ${guess}` });
  }

  *convert({ codes, levels }: Factor): Steps<DateColumn> {
    const { order } = this.#survey;
    if (this.#reading) requireRoomForDates(this.#reading.check, this.name, codes.length);
    const written = yield* mapInSlices(levels, this.#byFormat ?? ((text) => readDate(text, order)));
    return yield* datesOfCodes(codes, written);
  }
}
