import type { Command } from 'commander';
import { type CoxOptions, coxph } from '../../models/kinds/cox/coxph.js';
import { TIES } from '../../models/kinds/cox/estimates.js';
import type { CoxModel } from '../../models/kinds/cox/model.js';
import { withCsvFlags } from '../csv-flags.js';
import { runModel } from '../model-command.js';
import { type ModelFlags, plainModelCommand, withNewtonFlag } from '../model-flags.js';
import { choice, examples, withCommonFlags } from '../options.js';

type CoxFlags = ModelFlags & Pick<CoxOptions, 'ties' | 'maxIterations'>;

function facts({ ties, nullDeviance, iterations, converged }: CoxModel): object {
  return { ties, nullDeviance, iterations, converged };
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
  withCsvFlags(withCommonFlags(withNewtonFlag(command))).action((formula: string, paths: string[], flags: CoxFlags) => {
    const options = { ties: flags.ties, maxIterations: flags.maxIterations };
    return runModel({ name: 'coxph', inMemory: coxph, options, facts }, formula, paths, flags);
  });
}
