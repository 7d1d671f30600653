import { createHash, randomUUID } from "node:crypto";

/** Remembers one result for each key, for as long as the key lives. */
export function memoize<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  return remember(new WeakMap<Key, Value>(), compute);
}

function remember<Key, Value>(
  cache: Pick<Map<Key, Value>, "get" | "has"> & { set: (key: Key, value: Value) => unknown },
  compute: (key: Key) => Value,
): (key: Key) => Value {
  return (key) => {
    const known = cache.get(key);
    if (known !== undefined || cache.has(key)) return known as Value;
    const value = compute(key);
    cache.set(key, value);
    return value;
  };
}

export function lazy<Value>(compute: () => Value): () => Value {
  let result: { value: Value } | undefined;
  return () => (result ??= { value: compute() }).value;
}

/** A text that stands for an object in a cache key without keeping it alive. */
export const idOf: (key: object) => string = memoize(() => randomUUID().slice(-12));

/** A short text that stands for some plain data in a cache key. */
export function toDigest(data: unknown): string {
  return createHash("sha1").update(JSON.stringify(data)).digest("base64");
}

/** Remembers one result for each name, for as long as the returned function lives. */
export function memoizeByName<Value>(compute: (name: string) => Value): (name: string) => Value {
  return remember(new Map<string, Value>(), compute);
}
