// Remembers the rewrites whose proof has come to wait for a save, so that the next keystroke does not start it again.
import type { SearchContext } from "../analysis/search-context.js";
import type { Rewrite } from "../edits/rewrite.js";
import { getSourceName } from "../frameworks/components.js";
import { cacheByFile } from "../host/caches.js";

/** For each file, until it is saved. It grants no fix, so a rewrite goes by what it writes, wherever that has moved. */
const getWaiting = cacheByFile(() => new Set<string>());

function describe({ edits, subjects }: Rewrite): string {
  return JSON.stringify([edits.map(({ text }) => text), subjects.map((subject) => subject.getText())]);
}

export function isWaiting({ host, file, limits }: SearchContext, rewrite: Rewrite): boolean {
  return limits.isUnsaved && getWaiting(host, getSourceName(file)).has(describe(rewrite));
}

export function markWaiting({ host, file }: SearchContext, rewrite: Rewrite): void {
  getWaiting(host, getSourceName(file)).add(describe(rewrite));
}
