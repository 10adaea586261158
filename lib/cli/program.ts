import { Command } from 'commander';
import { addAssoc } from './commands/assoc.js';
import { addMultinom, addPolr } from './commands/classes.js';
import { addCoxph } from './commands/coxph.js';
import { addDescribe } from './commands/describe.js';
import { addFeglm, addFeols, addFepois } from './commands/fixed.js';
import { addGlm } from './commands/glm.js';
import { addGlmNb } from './commands/glm-nb.js';
import { addGlmnet } from './commands/glmnet.js';
import { addGrm } from './commands/grm.js';
import { addInfo, packageVersion } from './commands/info.js';
import { addLm } from './commands/lm.js';
import { addGlmer, addLmer } from './commands/mixed.js';
import { addMlm } from './commands/mlm.js';
import { addNls } from './commands/nls.js';
import { addPca } from './commands/pca.js';
import { addPredict } from './commands/predict.js';
import { addQrKeep } from './commands/qr-keep.js';
import { addScale } from './commands/scale.js';
import { addSkeleton } from './commands/skeleton.js';
import { addSurvdiff, addSurvfit } from './commands/survival.js';
import { addTest } from './commands/test.js';
import { examples, warnOfReplacedValues } from './options.js';

/** @param writeOut Takes the help or the version. */
export function createProgram(writeOut: (text: string) => void): Command {
  const program = new Command('eigenstat')
    .description("Statistics on tables (CSV, Parquet, Arrow, .xlsx, JSON) and PLINK files, with R's results.")
    .version(packageVersion(), '-V, --version', 'show the version')
    .helpOption('-h, --help', 'show this text')
    .helpCommand('help [command]', "show a command's options, with an example")
    .addHelpText('after', examples('eigenstat lm "log(Volume) ~ log(Girth)" trees.csv'))
    // Usage errors are thrown, and reported as all others are.
    .exitOverride()
    .configureOutput({ writeOut, outputError: () => {} });
  for (const add of [
    addLm,
    addGlm,
    addFeols,
    addFeglm,
    addFepois,
    addLmer,
    addGlmer,
    addMultinom,
    addPolr,
    addCoxph,
    addGlmNb,
    addMlm,
    addNls,
    addSurvfit,
    addSurvdiff,
    addGlmnet,
    addPredict,
    addDescribe,
    addTest,
    addScale,
    addPca,
    addQrKeep,
    addAssoc,
    addGrm,
    addSkeleton,
    addInfo,
  ])
    add(program);
  for (const command of program.commands) warnOfReplacedValues(command);
  return program;
}
