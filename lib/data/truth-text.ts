const TRUTHS = new Map([
  ...['TRUE', 'true', 'True', 'T'].map((text) => [text, 1] as const),
  ...['FALSE', 'false', 'False', 'F'].map((text) => [text, 0] as const),
]);

/** 1 or 0 for the spellings that R's `as.logical` knows, and NaN for any other text. */
export function truthFromText(text: string): number {
  return TRUTHS.get(text) ?? Number.NaN;
}

export function areTruths(texts: readonly string[]): boolean {
  return texts.every((text) => TRUTHS.has(text));
}
