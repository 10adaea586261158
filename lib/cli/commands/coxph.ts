import type { Command } from 'commander';
import type { Data } from '../../data/table.js';
import type { ModelParts } from '../../models/core/kind.js';
import { type CoxOptions, coxph } from '../../models/kinds/cox/coxph.js';
import { TIES } from '../../models/kinds/cox/estimates.js';
import { CoxRegression } from '../../models/kinds/cox/fitted-model.js';
import type { CoxModel } from '../../models/kinds/cox/model.js';
import { UsageError } from '../failure.js';
import { type ModelFlags, plainModelCommand, runModel } from '../model-command.js';
import { choice, examples } from '../options.js';
import { columnsOf, type Result } from '../table-output.js';
import { withNewtonFlags } from './classes.js';

type CoxFlags = ModelFlags & Pick<CoxOptions, 'ties' | 'maxIterations'>;

function facts({ ties, nullDeviance, iterations, converged }: CoxModel): object {
  return { ties, nullDeviance, iterations, converged };
}

/** For `predict --times`: a column for each time. */
export function survivalPredictor(
  parts: ModelParts | undefined,
  times: readonly number[],
  { interval, type, unseen }: { readonly interval?: string; readonly type?: string; readonly unseen?: string },
): (data: Data) => Pick<Result, 'names' | 'columns'> {
  if (parts?.kind.name !== 'coxph') throw new UsageError('expected --times only with a model that coxph saved');
  if (interval !== undefined || type !== undefined)
    throw new UsageError('expected --times without --interval and --type, since it gives probabilities of survival');
  if (parts.estimates.root === undefined)
    throw new Error('expected a model that was saved without --compact, for --times');
  const model = new CoxRegression(parts);
  const distinct = [...new Set(times)];
  const names = distinct.map((time) => `survival_${time}`);
  return (data) => ({ names, columns: columnsOf(model.survival(data, distinct, { unseen })) });
}

export function addCoxph(program: Command): void {
  const command = plainModelCommand(program, 'coxph')
    .summary('fit a proportional hazards model')
    .description(
      "Fit a Cox model, and print its summary as R's survival::coxph does. The response is Surv(time, event) or Surv(start, stop, event), and the formula may have strata(group) and cluster(id).",
    )
    .addOption(choice('--ties <method>', 'how events at one time are counted', TIES).default('efron'))
    .addHelpText(
      'after',
      examples(
        'eigenstat coxph "Surv(months, churned) ~ plan + strata(region)" accounts.csv --save churn.json',
        'eigenstat predict churn.json new.csv --times 6,12',
      ),
    );
  withNewtonFlags(command).action((formula: string, paths: string[], flags: CoxFlags) => {
    const options = { ties: flags.ties, maxIterations: flags.maxIterations };
    return runModel({ name: 'coxph', inMemory: coxph, options, facts }, formula, paths, flags);
  });
}
