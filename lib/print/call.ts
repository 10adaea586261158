/** R starts a new line at the first chance after this many bytes. */
const CUTOFF = 60;
/** No formula nests deeper, but the call of a saved model may be any text. */
const DEEPEST_LEVEL = 200;

/** Quoted text, closed or not, a bracket, a comma, a spaced operator, or any other character. */
const PIECE = /"(?:[^"\\]|\\.)*"?|`(?:[^`\\]|\\.)*`?|, | (?:[-+*]|%in%|[<>]=?|[=!]=|&&?|\|\|?) |./gsu;

const BRACKET = -1;
const COMMA = 0;
/** The pieces after which a line may end, with how tightly each binds. */
const BINDING: Readonly<Record<string, number>> = {
  ', ': COMMA,
  ' | ': 1,
  ' || ': 1,
  ' & ': 2,
  ' && ': 2,
  ' < ': 3,
  ' <= ': 3,
  ' > ': 3,
  ' >= ': 3,
  ' == ': 3,
  ' != ': 3,
  ' + ': 4,
  ' - ': 4,
  ' * ': 5,
  ' %in% ': 6,
};

function indentation(level: number): string {
  return ' '.repeat(2 * Math.min(level, 4) + 2 * Math.min(level, DEEPEST_LEVEL));
}

/** Breaks a call or formula, spaced as R spaces it, into lines as R's `deparse` does. */
export function wrapCall(text: string): string {
  // A stack of the open brackets, and of the line breaks whose operand or argument list has not ended. Each such break
  // indents the following lines.
  const open: number[] = [];
  let level = 0;
  const endBreaks = (binding: number): void => {
    for (; (open.at(-1) ?? BRACKET) >= binding; level--) open.pop();
  };

  let wrapped = '';
  let bytes = 0;
  for (const [piece] of text.matchAll(PIECE)) {
    wrapped += piece;
    bytes += Buffer.byteLength(piece);
    if (piece === '(') open.push(BRACKET);
    if (piece === ')') {
      endBreaks(COMMA);
      open.pop();
    }
    const binding = BINDING[piece];
    if (binding === undefined) continue;
    endBreaks(Math.max(binding, COMMA + 1));
    if (bytes <= CUTOFF) continue;
    if (open.at(-1) !== binding) {
      open.push(binding);
      level++;
    }
    wrapped += `\n${indentation(level)}`;
    bytes = indentation(level).length;
  }
  return wrapped;
}
