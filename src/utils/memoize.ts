import { createHash, randomUUID } from "node:crypto";

/** Remembers one result for each key, for as long as the key lives. */
export function memoize<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const cache = new WeakMap<Key, Value>();
  return (key) => {
    if (!cache.has(key)) cache.set(key, compute(key));
    return cache.get(key) as Value;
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
  const cache = new Map<string, Value>();
  return (name) => {
    if (!cache.has(name)) cache.set(name, compute(name));
    return cache.get(name) as Value;
  };
}
