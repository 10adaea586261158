// Money, percentages and other numbers held as text, in formulas and in files.
import assert from 'node:assert/strict';
import { lm, modelFromJSON, modelMatrix } from 'eigenstat';
import type { Trial } from '../support/campaign.js';
import { readColumn } from '../support/columns.js';
import type { Draw } from '../support/draw.js';
import { mutated } from '../support/mutate.js';
import { isRefusal, outcome } from '../support/oracles.js';

const TOKENS = [..."$ € £ R$ USD kr % ( ) - − + , . ' 000 ,000 .000 1e5 Inf N/A ٣".split(' '), ' ', '\u202f'];
const CODES = ['ERR_DATA', 'ERR_NOT_FINITE'] as const;

/** Writes hundredths with two decimal places, which leave no doubt about the marks. */
function someStyle(draw: Draw) {
  const [thousands, decimal] = draw.pick(['|.', ',|.', '.|,', ' |,', "'|.", '\u00a0|,']).split('|');
  const unit = draw.pick(['#', '$#', '# €', 'CHF #', 'R$ #', '£#', '#%', '# %']);
  const negative = draw.pick(['-#', '(#)', ...(unit === '#' ? ['#-'] : [])]);
  const write = (hundredths: number) => {
    const [whole, fraction] = (Math.abs(hundredths) / 100).toFixed(2).split('.');
    const amount = unit.split('#').join(whole.replace(/\B(?=(\d{3})+$)/g, thousands) + decimal + fraction);
    return hundredths < 0 ? negative.split('#').join(amount) : amount;
  };
  return { write, divisor: unit.includes('%') ? 1e4 : 100 };
}

export async function tryAmounts({ draw, folder, show }: Trial) {
  const { write, divisor } = someStyle(draw);
  const amounts = draw.list(3, 7, () => draw.integer(1, 10 ** draw.integer(2, 9)) * (draw.oneIn(4) ? -1 : 1));
  const isValid = draw.oneIn(3);
  const spoil = (text: string) => (!isValid && draw.oneIn(3) ? mutated(draw, text, TOKENS) : text);
  const cell = show('cells', amounts.map(write).map(spoil));
  const design = outcome(() => modelMatrix('~ 0 + cell', { cell }, { numeric: ['cell'] }), CODES);
  const column = await readColumn(folder, cell, { numeric: ['cell'] });
  outcome(() => modelMatrix('~ as.numeric(cell) + I(cell > 5) + cell', { cell }), CODES);
  if (isValid) {
    for (const result of [design, column]) if (isRefusal(result)) throw result;
    const expected = Float64Array.from(amounts, (amount) => amount / divisor);
    assert.deepEqual([design.matrix.toFloat64Array(), column], [expected, expected]);
  }
  if (isRefusal(design)) return false;

  // A saved model reads one cell as it was read among the others.
  const data = { cell, y: cell.map((_, i) => i * i) };
  const model = outcome(() => lm('y ~ 0 + cell', data, { numeric: true, missing: 'exclude' }), CODES);
  if (isRefusal(model) || design.matrix.rows !== cell.length) return true;
  const row = show('row', draw.integer(0, cell.length - 1));
  const [got] = modelFromJSON(JSON.stringify(model)).predict({ cell: [cell[row]] });
  const expected = model.fittedValues[row];
  assert.ok(Math.abs(got - expected) <= 1e-9 * (1 + Math.abs(expected)), `expected ${expected}; got ${got}`);
  return true;
}
