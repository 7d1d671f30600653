// Caches that belong to a host, and so outlive one lint. Define each beside the code that uses it.
import { memoize } from "../utils/memoize.js";
import type { Host } from "./host.js";

/**
 * Returns a function that gives a host's own instance of what `create` makes. The host lets it go once `mostIdleFiles` further
 * files have been linted without it.
 */
export function defineCache<Value extends object>(
  create: (host: Host) => Value,
  mostIdleFiles = Infinity,
): (host: Host) => Value {
  return (host) => host.getCache(create, mostIdleFiles);
}

/** Remembers what `compute` makes of a file for as long as the file stays as it is. */
export function cacheByFile<Value>(
  compute: (fileName: string) => Value,
  mostIdleFiles?: number,
): (host: Host, fileName: string) => Value {
  const getEntries = defineCache(() => new Map<string, { stamp: string | undefined; value: Value }>(), mostIdleFiles);
  return (host, fileName) => {
    const stamp = host.getStamp(fileName);
    const entry = getEntries(host).get(fileName);
    if (entry && entry.stamp === stamp) return entry.value;
    const value = compute(fileName);
    getEntries(host).set(fileName, { stamp, value });
    return value;
  };
}

/** Remembers one result for each key, for as long as the key and the host live. */
export function cacheByKey<Key extends object, Value>(
  compute: (host: Host, key: Key) => Value,
): (host: Host, key: Key) => Value {
  const getMemo = defineCache((host) => memoize((key: Key) => compute(host, key)));
  return (host, key) => getMemo(host)(key);
}
