/**
 * Where a spreadsheet would start a formula, behind any apostrophes. One whose list separator is a semicolon
 * or a tab starts a cell there too, quotes or not.
 */
const FORMULA = /(?<=^|[;\t\r\n])(?=['" ]*[=+\-@＝＋－＠])/g;
const GUARDED_FORMULA = /(?<=^|[;\t\r\n])'(?=['" ]*[=+\-@＝＋－＠])/g;
/** How database tools write a missing value. */
const NO_VALUE = /^'*(NULL|\\N)$/;

/** Text that has apostrophes there already gets one more, so that `readCell` can always take one off. */
export function writeCell(text: string): string {
  return NO_VALUE.test(text) ? `'${text}` : text.replace(FORMULA, "'");
}

export function readCell(cell: string): string {
  const text = cell.trim();
  if (NO_VALUE.test(text)) return text.startsWith("'") ? text.slice(1) : "";
  return text.includes("'") ? text.replace(GUARDED_FORMULA, "") : text;
}
