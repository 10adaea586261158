const MAX_LISTED = 10;

/** The first few items, and how many more there are. */
export function listSome(items: readonly string[], separator: string = ', '): string {
  const more = items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : '';
  return `${items.slice(0, MAX_LISTED).join(separator)}${more}`;
}
