import { type Command, InvalidArgumentError } from 'commander';
import { MAX_SIZE } from '../checks/check.js';
import { COVARIANCE_NAMES } from '../models/core/covariance/choice.js';
import type { Covariance } from '../models/core/model.js';
import { UsageError } from './failure.js';
import { list } from './options.js';

export interface CovarianceFlags {
  readonly vcov?: Covariance;
  readonly cluster?: readonly string[];
}

const VCOV_VALUES = `${COVARIANCE_NAMES.join(', ')}, or newey-west=LAG`;

function vcov(text: string): Covariance {
  const lag = Number(/^newey-?west=(\d+)$/i.exec(text)?.[1]);
  if (lag <= MAX_SIZE) return { neweyWest: lag };
  const named = COVARIANCE_NAMES.find((name) => name.toLowerCase() === text.toLowerCase());
  if (named === undefined) throw new InvalidArgumentError(`Expected ${VCOV_VALUES}. For clusters, use --cluster.`);
  return named;
}

export function withCovarianceFlags(command: Command): Command {
  return command
    .option('--vcov <type>', `the standard errors: ${VCOV_VALUES}`, vcov)
    .option('--cluster <a,b>', 'cluster the standard errors by these columns', list);
}

export function covarianceOption({ vcov, cluster }: CovarianceFlags): Covariance | undefined {
  if (cluster === undefined) return vcov;
  if (vcov === undefined) return { cluster };
  throw new UsageError('expected --vcov or --cluster, since each chooses the standard errors');
}
