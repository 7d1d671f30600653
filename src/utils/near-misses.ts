// Tells a misspelt name from a different one.

/** A known key that differs from `key` by case, or by a slip of one or two letters. */
export function findNearMiss(key: string, knownKeys: Iterable<string>): string | undefined {
  const allowed = key.length > 7 ? 2 : key.length > 3 ? 1 : 0;
  const lower = key.toLowerCase();
  for (const known of knownKeys)
    if (Math.abs(key.length - known.length) <= allowed && isWithin(lower, known.toLowerCase(), allowed)) return known;
  return undefined;
}

/** Whether so many slips turn one text into the other, each from an offset on. */
function isWithin(left: string, right: string, slips: number, inLeft = 0, inRight = 0): boolean {
  while (inLeft < left.length && left[inLeft] === right[inRight]) [inLeft, inRight] = [inLeft + 1, inRight + 1];
  const [leftOver, rightOver] = [left.length - inLeft, right.length - inRight];
  if (leftOver <= 0 || rightOver <= 0) return Math.max(leftOver, rightOver) <= slips;
  if (slips === 0 || Math.abs(leftOver - rightOver) > slips) return false;
  const isSwap = left[inLeft] === right[inRight + 1] && left[inLeft + 1] === right[inRight];
  return (
    isWithin(left, right, slips - 1, inLeft + 1, inRight + 1) ||
    isWithin(left, right, slips - 1, inLeft + 1, inRight) ||
    isWithin(left, right, slips - 1, inLeft, inRight + 1) ||
    (isSwap && isWithin(left, right, slips - 1, inLeft + 2, inRight + 2))
  );
}

/** Whether a key that code adds is a slip. It may well add `item2` beside `item1`, or `users` or `_user` beside `user`. */
export function isSlipOf(key: string, knownKeys: readonly string[]): boolean {
  const toStem = (name: string): string => name.replace(/^[_$]+|\d+|s$/g, "");
  return !knownKeys.some((known) => toStem(known) === toStem(key)) && findNearMiss(key, knownKeys) !== undefined;
}

function toWords(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\p{N}+/gu) ?? []).map((word) => word.toLowerCase());
}

/**
 * The known name that `name` most likely misspells. A word that starts otherwise is another word, as in `getSize` beside
 * `setSize` or `onUnmount` beside `onMount`, and so is another number.
 */
export function findMisspeltName(name: string, knownNames: readonly string[]): string | undefined {
  const words = toWords(name);
  const letters = words.join("");
  const isTypo = (known: string, slips: number): boolean => {
    const others = toWords(known);
    if (/^[_$]*/.exec(name)?.[0] !== /^[_$]*/.exec(known)?.[0] || !isWithin(letters, others.join(""), slips))
      return false;
    const isOtherWord = (word: string, index: number): boolean => {
      const other = others[index] ?? word;
      const isSwapOrGap = word[0] === other[1] && (word[1] === other[0] || word === other.slice(1));
      return word !== other && (/^\d/.test(word) || (word[0] !== other[0] && !isSwapOrGap));
    };
    return (
      slips === 0 ||
      (words.length === others.length ? !words.some(isOtherWord) : slips === 1 && !/\d/.test(name + known))
    );
  };
  const isSwap = (known: string): boolean => Array.from(known).sort().join() === Array.from(name).sort().join();
  const mostSlips = letters.length > 5 ? 2 : 1;
  for (let slips = 0; slips <= mostSlips; slips += 1) {
    // In a short name one letter makes another word, and two do in any but a long one.
    const isShort = slips > 0 && letters.length <= (slips === 1 ? 3 : 7);
    const keepsEnds = (known: string): boolean =>
      slips === 2 && known.slice(0, 4) === name.slice(0, 4) && known.at(-1) === name.at(-1);
    const found = knownNames.find(
      (known) => known !== name && isTypo(known, slips) && (!isShort || isSwap(known) || keepsEnds(known)),
    );
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The one known name that has a word more or less than `name`, as `guest` has beside `isGuest`. */
export function findRelatedName(name: string, knownNames: readonly string[]): string | undefined {
  const isRelated = (known: string): boolean => {
    const [shorter = [], longer = []] = [name, known].map(toWords).sort((left, right) => left.length - right.length);
    return (
      shorter.join("").length > 2 &&
      [longer.slice(1), longer.slice(0, -1)].some((part) => part.join() === shorter.join())
    );
  };
  const [only, other] = new Set(knownNames.filter(isRelated));
  return other === undefined ? only : undefined;
}
