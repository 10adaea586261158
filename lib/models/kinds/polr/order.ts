import { describe } from '../../../checks/describe.js';
import type { Response } from '../../../formula/gather.js';
import { listSome } from '../../core/wording.js';

function ascend<Item>(items: readonly Item[], isBefore: (a: Item, b: Item) => boolean): boolean {
  return items.every((item, k) => k === 0 || isBefore(items[k - 1], item));
}

/** Whether the order of the classes is only what sorting their labels gave, as it is for a factor made without levels. */
function isGuessed({ kind, given }: Response, classes: readonly string[]): boolean {
  if (kind !== 'factor' || given.type === 'ordered') return false;
  if (given.type === 'text') return true;
  if (ascend(classes.map(Number), (a, b) => a < b) || classes.join() === 'FALSE,TRUE') return false;
  return ascend(classes, (a, b) => a.localeCompare(b, 'en') < 0) || ascend(classes, (a, b) => a < b);
}

export function orderWarnings(response: Response, classes: readonly string[]): string[] {
  if (!isGuessed(response, classes)) return [];
  const { name } = response;
  return [
    `the classes of ${name} are taken in alphabetical order, ${listSome(classes.map(describe), ' < ')}; to set the order, write ordered(${name}, levels = c(...)), or pass an ordered factor`,
  ];
}
