// Which columns of some files are read, and as what.
import { describe } from '../checks/describe.js';
import { suggestion } from '../checks/nearest.js';
import { ROW_LABELS } from '../data/table.js';
import { isTime } from './convert.js';
import { datesIn, type Field, type FieldType, isTextual } from './format.js';
import { delimitedMember, delimitedTypes, type Member, typedMember } from './members.js';
import type { TableFilesOptions } from './reader.js';
import type { Problems } from './remarks.js';
import type { Opened } from './source.js';
import type { Context } from './table-file.js';

const IN_WORDS: Record<FieldType, string> = {
  numbers: 'numbers',
  integers: 'numbers',
  booleans: 'booleans',
  instants: 'dates',
  dates: 'dates',
  nulls: 'nothing',
  text: 'text',
  categories: 'text',
  ordered: 'text',
};

export interface PlannedColumn {
  readonly name: string;
  /** What it is read as. Instants are among the dates, since each Date knows whether it has a zone. */
  readonly type: Exclude<FieldType, 'instants' | 'nulls'>;
  /** For each member, the position of its field. */
  readonly positions: readonly number[];
  readonly fault: string | undefined;
}

export interface Plan {
  readonly members: readonly Member[];
  readonly header: string[];
  /** The row names come last, if they are read. */
  readonly columns: readonly PlannedColumn[];
  readonly hasRowNames: boolean;
}

/** The type that holds both, if there is one. */
function commonType(a: FieldType, b: FieldType): FieldType | undefined {
  if (a === b || b === 'nulls') return a;
  if (a === 'nulls') return b;
  const either = (type: FieldType): boolean => a === type || b === type;
  if (either('numbers') && either('integers')) return 'integers';
  if (isTextual(a) && isTextual(b)) return either('text') ? 'text' : 'categories';
  // JSON has its dates as text.
  return [a, b].some(isTime) && [a, b].every((type) => isTime(type) || type === 'text') ? 'dates' : undefined;
}

function positionsIn({ fields, rowNames }: Member): Map<string, number> {
  const positions = new Map(fields.map(({ name }, position) => [name, position]));
  if (rowNames !== undefined) positions.delete(fields[rowNames].name);
  return positions;
}

class Planner {
  readonly #listed = new Map<string, FieldType>();
  readonly #positions = new Map<Member, Map<string, number>>();

  constructor(
    private readonly context: Context,
    private readonly options: TableFilesOptions,
  ) {
    const { text, numeric, dates } = context.settings;
    for (const name of text) this.#listed.set(name, 'text');
    for (const name of numeric) this.#listed.set(name, 'numbers');
    for (const name of Object.keys(dates)) this.#listed.set(name, 'dates');
  }

  #positionsIn(member: Member): Map<string, number> {
    if (!this.#positions.has(member)) this.#positions.set(member, positionsIn(member));
    return this.#positions.get(member) as Map<string, number>;
  }

  #fieldOf(member: Member, name: string): Member['fields'][number] | undefined {
    return member.fields[this.#positionsIn(member).get(name) ?? -1];
  }

  /** By the options, or else by the typed files. */
  #typeOf(name: string, typed: readonly Member[]): FieldType {
    const listed = this.#listed.get(name);
    if (listed !== undefined) return listed;
    let [type, label]: [FieldType, string] = ['nulls', ''];
    for (const member of typed) {
      const { type: own = 'unsupported' } = this.#fieldOf(member, name) ?? {};
      if (own === 'unsupported') continue;
      const common = commonType(type, own);
      if (common === undefined) {
        const { check, optionName } = this.context;
        throw check.error(
          'ERR_FILE_FORMAT',
          `column ${describe(name)} holds ${IN_WORDS[type]} in ${label}, but ${IN_WORDS[own]} in ${member.label}; ` +
            `list it in the option ${optionName('text')} or ${optionName('numeric')}`,
        );
      }
      if (common !== type) [type, label] = [common, member.label];
    }
    return type;
  }

  #requireSameColumns([first, ...others]: readonly Member[]): void {
    const lacking = (a: Member, b: Member): string | undefined =>
      [...this.#positionsIn(a).keys()].find((name) => !this.#positionsIn(b).has(name));
    for (const other of others) {
      const [absent, extra] = [lacking(first, other), lacking(other, first)];
      if (absent === undefined && extra === undefined) continue;
      const problem =
        absent === undefined
          ? `has a column ${describe(extra)}, which ${first.label} lacks`
          : `has no column ${describe(absent)}, which ${first.label} has`;
      throw this.context.check.error('ERR_FILE_FORMAT', `${other.label} ${problem}`);
    }
  }

  #requireKnownColumns(member: Member): void {
    const { check, settings, optionName } = this.context;
    const known = this.#positionsIn(member);
    for (const option of ['columns', 'text', 'numeric', 'dates'] as const) {
      const names = option === 'dates' ? Object.keys(settings.dates) : settings[option];
      const unknown = names?.find(
        (name) => !known.has(name) && !(name === ROW_LABELS && member.rowNames !== undefined),
      );
      if (unknown === undefined) continue;
      const hint = suggestion(unknown, [...known.keys()]);
      const problem = `has no column ${describe(unknown)}, which the option ${optionName(option)} lists${hint}`;
      throw check.error('ERR_VALUE', `${member.label} ${problem}`);
    }
  }

  #isSupported(name: string, members: readonly Member[], problems: Problems): boolean {
    return members.every((member) => {
      const field = this.#fieldOf(member, name);
      if (field?.type !== 'unsupported') return true;
      const message = `column ${describe(name)} of ${member.label} is left out, since it holds ${field.holds}`;
      problems.add({ column: name, message, isGuess: false });
      return false;
    });
  }

  async plan(opened: readonly Opened[], problems: Problems): Promise<Plan> {
    const { context, options } = this;
    const chosen = context.settings.columns && new Set(context.settings.columns);
    const isWanted = (name: string): boolean => (chosen?.has(name) ?? true) && (options.wanted?.(name) ?? true);
    const members: Member[] = [];
    for (const [i, each] of opened.entries())
      if ('table' in each) members[i] = await typedMember(each, options.typedMissing ?? []);
    const typed = members.filter(Boolean);
    const delimited = opened.filter((each) => 'input' in each);
    const ofSheets = new Set(delimited.flatMap(datesIn));
    const stated = (name: string): FieldType => {
      const type = this.#typeOf(name, typed);
      // JSON has its dates as text.
      return ofSheets.has(name) && !this.#listed.has(name) && (type === 'text' || type === 'nulls') ? 'dates' : type;
    };
    // Where the typed files have only nulls, the cells of the other files decide.
    const isOpen = (name: string): boolean => isWanted(name) && stated(name) === 'nulls';
    const open = delimited.length === 0 ? [] : [...this.#positionsIn(typed[0]).keys()].filter(isOpen);
    const found = await delimitedTypes(context, delimited, options, open);
    const typeOf = (name: string): FieldType => (isWanted(name) ? (found.get(name) ?? stated(name)) : 'text');
    for (const [i, each] of opened.entries())
      if ('input' in each) members[i] = await delimitedMember(context, each, options, typeOf);
    this.#requireSameColumns(members);
    this.#requireKnownColumns(members[0]);

    const header = [...this.#positionsIn(members[0]).keys()];
    const names = header.filter((name) => isWanted(name) && this.#isSupported(name, members, problems));
    const columns = names.map((name): PlannedColumn => {
      const type = typeOf(name);
      const faults = this.#listed.has(name)
        ? []
        : members.map((member) => (this.#fieldOf(member, name) as Field).fault);
      return {
        name,
        type: type === 'instants' ? 'dates' : type === 'nulls' ? 'numbers' : type,
        positions: members.map((member) => this.#positionsIn(member).get(name) as number),
        fault: faults.find((fault) => fault !== undefined),
      };
    });
    const hasRowNames =
      !options.dropsRowNames &&
      (chosen?.has(ROW_LABELS) ?? true) &&
      members.every(({ rowNames }) => rowNames !== undefined);
    if (hasRowNames) {
      const positions = members.map(({ rowNames }) => rowNames as number);
      const areText = members.some(({ fields }, i) => isTextual(fields[positions[i]].type as FieldType));
      columns.push({ name: ROW_LABELS, type: areText ? 'text' : 'numbers', positions, fault: undefined });
    }
    return { members, header, columns, hasRowNames };
  }
}

export function planReading(
  context: Context,
  opened: readonly Opened[],
  options: TableFilesOptions,
  problems: Problems,
): Promise<Plan> {
  return new Planner(context, options).plan(opened, problems);
}
