import { readingsOf } from '../dates/read.js';
import { isMissingNumber } from './missing-text.js';

/** A sample of this size is enough, since the answer only affects warnings and hints. */
const MAX_TEXTS_READ = 1000;

/** Whether the texts are dates, but for marks of missing values, as far as the first of them show. */
export function isDateText(texts: readonly string[]): boolean {
  const present = texts.slice(0, MAX_TEXTS_READ).filter((text) => !isMissingNumber(text));
  return present.length > 0 && present.every((text) => readingsOf(text) !== undefined);
}
