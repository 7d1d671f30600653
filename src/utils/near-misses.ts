// Tells a misspelt name from a different one.

/** A known key that differs from `key` by case, or by a slip of one or two letters. */
export function findNearMiss(key: string, knownKeys: Iterable<string>): string | undefined {
  const allowed = key.length > 7 ? 2 : key.length > 3 ? 1 : 0;
  for (const known of knownKeys) if (isWithin(key.toLowerCase(), known.toLowerCase(), allowed)) return known;
  return undefined;
}

function isWithin(left: string, right: string, slips: number): boolean {
  if (left === right) return true;
  if (slips === 0 || Math.abs(left.length - right.length) > slips) return false;
  let same = 0;
  while (left[same] === right[same]) same += 1;
  const isSwap = left[same] === right[same + 1] && left[same + 1] === right[same];
  const skips = [[1, 1], [1, 0], [0, 1], ...(isSwap ? [[2, 2]] : [])];
  return skips.some(([inLeft = 0, inRight = 0]) =>
    isWithin(left.slice(same + inLeft), right.slice(same + inRight), slips - 1),
  );
}

/** Whether a key that code adds is a slip. It may well add `item2` beside `item1`, or `users` or `_user` beside `user`. */
export function isSlipOf(key: string, knownKeys: readonly string[]): boolean {
  const toStem = (name: string): string => name.replace(/^[_$]+|\d+|s$/g, "");
  return !knownKeys.some((known) => toStem(known) === toStem(key)) && findNearMiss(key, knownKeys) !== undefined;
}
