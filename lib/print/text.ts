const PLAIN = /^[ -~]*$/;
/** Combining marks, invisible controls of format (but for the soft hyphen), and the tails of Hangul syllables. */
const ZERO_WIDTH = /(?!\u00ad)[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
/** The main blocks that Unicode's East Asian Width calls wide or fullwidth. */
const WIDE_BLOCKS = [
  [0x1100, 0x115f],
  [0x2e80, 0x303e],
  [0x3041, 0x4dbf],
  [0x4e00, 0xa4cf],
  [0xa960, 0xa97f],
  [0xac00, 0xd7a3],
  [0xf900, 0xfaff],
  [0xfe10, 0xfe19],
  [0xfe30, 0xfe6f],
  [0xff01, 0xff60],
  [0xffe0, 0xffe6],
  [0x16fe0, 0x1b2ff],
  [0x1f200, 0x1f265],
  [0x20000, 0x3fffd],
];
/** Emoji that fill two columns. A flag is left out, since it is two letters of one column each. */
const WIDE_EMOJI = /(?!\p{Regional_Indicator})\p{Emoji_Presentation}/u;

const UNPRINTABLE = /[\\\p{Cc}\p{Cs}\u2028\u2029]/gu;
const ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\\\',
  '\x07': '\\a',
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\v': '\\v',
  '\f': '\\f',
  '\r': '\\r',
};

function characterWidth(character: string): number {
  if (ZERO_WIDTH.test(character)) return 0;
  const code = character.codePointAt(0) ?? 0;
  return WIDE_BLOCKS.some(([first, last]) => code >= first && code <= last) || WIDE_EMOJI.test(character) ? 2 : 1;
}

/** How many columns of a terminal the text fills. */
export function displayWidth(text: string): number {
  if (PLAIN.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += characterWidth(character);
  return width;
}

function padding(text: string, width: number): string {
  return ' '.repeat(Math.max(0, width - displayWidth(text)));
}

export function alignLeft(text: string, width: number): string {
  return text + padding(text, width);
}

export function alignRight(text: string, width: number): string {
  return padding(text, width) + text;
}

/** A name as R shows it in a table: control characters, which would break the layout, become escapes. */
export function escapeLabel(label: string): string {
  return label.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    const numbered = code < 0x80 ? code.toString(8).padStart(3, '0') : `u${code.toString(16).padStart(4, '0')}`;
    return ESCAPES[character] ?? `\\${numbered}`;
  });
}
