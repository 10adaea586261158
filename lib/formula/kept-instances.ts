// V8 drops a hidden class, and the code optimised for it, when a full garbage collection finds no instance. The next
// thousand small fits would then take twice as long. So one instance of each short-lived class is kept alive.
import { Check } from '../checks/check.js';
import { asRawTable } from '../data/table.js';
import { Call } from './call.js';
import { DataColumns } from './data-columns.js';
import { Evaluator } from './evaluate.js';
import { FACTORS } from './functions/factors.js';
import { Program } from './lazy/program.js';
import { Outputs } from './outputs.js';
import { columnRules, LearningScope } from './scope.js';
import { parseExpression } from './syntax/parse.js';
import { FormulaText } from './syntax/source.js';
import type { CallNode } from './syntax/tree.js';

const instances: object[] = [];

export function keepInstancesAlive(): void {
  if (instances.length > 0) return;
  const check = new Check('eigenstat');
  const data = new DataColumns(check, asRawTable(check, 'data', {}));
  const source = new FormulaText(check, 'formula', 'factor(x)');
  const evaluator = new Evaluator(source, new LearningScope(data, columnRules(check, {})));
  const call = new Call(evaluator, parseExpression(source) as CallNode, FACTORS.factor);
  instances.push(call, new Outputs(data), new Program());
}
