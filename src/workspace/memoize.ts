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

export function append<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

let lastId = 0;

/** A number that stands for an object in a cache key without keeping it alive. */
export const idOf: (key: object) => number = memoize(() => (lastId += 1));

export function halve<Item>(items: readonly Item[]): Item[][] {
  const middle = Math.ceil(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)];
}

/** Lets several readers go through one lazy sequence, which is computed no further than the furthest gets. */
export function share<Item>(source: Iterator<Item>): Iterable<Item> {
  const items: Item[] = [];
  return {
    *[Symbol.iterator]() {
      for (let index = 0; ; index += 1) {
        const next = index < items.length ? undefined : source.next();
        if (next?.done) return;
        if (next) items.push(next.value);
        yield items[index] as Item;
      }
    },
  };
}

/** Remembers one result for each name, for as long as the returned function lives. */
export function memoizeByName<Value>(compute: (name: string) => Value): (name: string) => Value {
  const cache = new Map<string, Value>();
  return (name) => {
    if (!cache.has(name)) cache.set(name, compute(name));
    return cache.get(name) as Value;
  };
}

/** `some` for a lazy sequence. */
export function someOf<Item>(items: Iterable<Item>, test: (item: Item) => boolean): boolean {
  for (const item of items) if (test(item)) return true;
  return false;
}

/** `flatMap` for a lazy sequence. */
export function* mapLazily<Item, Result>(items: Iterable<Item>, map: (item: Item) => Result[]): Generator<Result> {
  for (const item of items) yield* map(item);
}
