import type { Work } from '../harness/work.js';
import { fastLmPureWork } from './least-squares.js';
import { MODEL_WORKS } from './models.js';
import { scaleInPlaceWork, scaleWork } from './scale.js';

export const WORKS: readonly Work[] = [scaleWork, scaleInPlaceWork, fastLmPureWork, ...MODEL_WORKS];

export function workNamed(name: string): Work {
  const work = WORKS.find((candidate) => candidate.name === name);
  if (work === undefined) throw new Error(`expected the name of a work; got '${name}'`);
  return work;
}
