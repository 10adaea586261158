/** Such as 1,760.5, whatever the locale. */
export function withCommas(value: string | number): string {
  return String(value).replace(/\d+/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, ','));
}
