export function append<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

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

/** `some` for a lazy sequence. */
export function someOf<Item>(items: Iterable<Item>, test: (item: Item) => boolean): boolean {
  for (const item of items) if (test(item)) return true;
  return false;
}

/** `flatMap` for a lazy sequence. */
export function* mapLazily<Item, Result>(items: Iterable<Item>, map: (item: Item) => Result[]): Generator<Result> {
  for (const item of items) yield* map(item);
}
