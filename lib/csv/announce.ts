import { describe } from '../checks/describe.js';
import type { Listed, Severity } from './reading.js';

/** A wide file may have a problem in every column. */
const MAX_NOTES = 20;
const MAX_COLUMNS_NAMED = 5;

export type OnNote = (note: string, severity?: Severity) => void;

function wordingOf([first, ...others]: readonly Listed[]): string {
  if (others.length === 0) return first.problem.message;
  const named = others.slice(0, MAX_COLUMNS_NAMED).map(({ problem }) => describe(problem.column));
  const more = others.length > named.length ? ` and ${others.length - named.length} more` : '';
  return `${first.problem.message} (likewise in ${named.join(', ')}${more})`;
}

/** Gives one note for each subject in each file, up to a limit. */
export function announce(files: readonly (readonly Listed[])[], onNote: OnNote): void {
  const groups = files.flatMap((listed) => {
    const bySubject = new Map<string, Listed[]>();
    for (const entry of listed) {
      const group = bySubject.get(entry.subject);
      if (group === undefined) bySubject.set(entry.subject, [entry]);
      else group.push(entry);
    }
    return [...bySubject.values()];
  });
  for (const severity of ['fault', 'notable', 'routine'] as const) {
    const chosen = groups.filter(([first]) => first.severity === severity);
    for (const group of chosen.slice(0, MAX_NOTES)) onNote(wordingOf(group), severity);
    if (chosen.length > MAX_NOTES) onNote(`${chosen.length - MAX_NOTES} more columns have such a problem`, severity);
  }
}
