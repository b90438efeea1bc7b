// Notifications whose text may come from the user's files.

/** A notification would turn `[text](target)` into a link. */
export function plainText(text: string): string {
  return text.replaceAll("](", "] (");
}
