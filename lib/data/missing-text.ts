const MISSING_NUMBER = /^(|na|n\/a|#n\/a|#na|n\.a\.|<na>|[+-]?nan|null|\(null\)|\\n)$/i;

/** Whether `text` is a usual marker of a missing number, such as 'NA' or 'NaN'. It applies only to numeric columns. */
export function isMissingNumber(text: string): boolean {
  return MISSING_NUMBER.test(text.trim());
}
