import { readFileSync } from 'node:fs';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/**
 * NaN where the limit is given in words.
 * @param {string} text Such as 10,000 or 2³¹ − 1.
 */
function readFigure(text) {
  const [, power, lessOne] = new RegExp(`^2([${SUPERSCRIPTS}]+)( − 1)?$`).exec(text) ?? [];
  if (power === undefined) return Number(text.replaceAll(',', ''));
  return 2 ** Number([...power].map((digit) => SUPERSCRIPTS.indexOf(digit)).join('')) - (lessOne ? 1 : 0);
}

/** The rows of the table in docs/limits.md, from which the cases take their sizes. */
export function readTable() {
  const page = readFileSync(new URL('../../docs/limits.md', import.meta.url), 'utf8');
  const [, , ...lines] = /^\|.*?\n\n/ms.exec(page)?.[0].trim().split('\n') ?? [];
  return lines.map((line) => {
    const [, , what, most, code] = line.replaceAll('`', '').split(/ ?\| ?/);
    return { what, most: readFigure(most), code };
  });
}
