import type { Data } from '../../../data/table.js';
import { buildFrame } from '../../../formula/frame.js';
import type { Heavy } from '../../../native/heavy.js';
import { defineModel, describeOptions } from '../../core/define-model.js';
import type { Classifier, ClassifierOptions } from '../../inference/classifier.js';
import { checkIterations } from '../../newton/settings.js';
import { fitMultinomial } from './fit.js';

/**
 * Fits a multinomial logit model, as `nnet::multinom`, but to full precision. The response is a factor, text, logical
 * values, numbers, or a matrix with a column of counts for each class. Each class after the first has a coefficient for
 * each column of the model matrix, named 'class:column', which acts on its log odds against the first class.
 * @example
 * const trips = { km: [1, 2, 6, 3, 8, 5, 9, 4, 12], by: ['foot', 'bus', 'foot', 'car', 'bus', 'bus', 'car', 'foot', 'car'] };
 * multinom('by ~ km', trips).predict({ km: [7] }).toArray(); // the probabilities of bus, car and foot
 */
export const multinom: Heavy<[formula: string, data: Data], ClassifierOptions, Classifier> = defineModel({
  name: 'multinom',
  options: ['maxIterations'],
  settings: (check, options) => ({
    maxIterations: checkIterations(check, options.maxIterations),
    optionsText: describeOptions(options),
  }),
  frame: (check, formula, data, options, spec) =>
    buildFrame(check, formula, data, options, { ...spec, allowsMatrixOffset: true }),
  fit: fitMultinomial,
}) as unknown as typeof multinom;
