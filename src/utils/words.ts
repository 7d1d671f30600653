const WORD_CHARACTER = /[\p{L}\p{N}_$]/u;
const WORD = new RegExp(`${WORD_CHARACTER.source}+`, "gu");

/** The names, keywords and numbers in a text, whether they stand in code or not. */
export function listWords(text: string): string[] {
  return text.match(WORD) ?? [];
}

export function hasWord(text: string, word: string): boolean {
  const isBoundary = (index: number): boolean => !WORD_CHARACTER.test(text.charAt(index));
  for (let start = word ? text.indexOf(word) : -1; start >= 0; start = text.indexOf(word, start + 1))
    if (isBoundary(start - 1) && isBoundary(start + word.length)) return true;
  return false;
}
