import path from "node:path";
import { afterAll, expect, it } from "vitest";
import { defineCache } from "../../src/host/caches.ts";
import { Host } from "../../src/host/host.ts";
import { collectGarbage } from "../support/memory.js";
import { useFolder, writeFiles } from "../support/project.js";

/** How often the disk is read in lints of these files, each of which does `prepare`. */
function countReads(names, prepare = () => {}) {
  const host = new Host();
  let count = 0;
  const read = host.watch(() => (count += 1));
  for (const name of names) {
    host.startPass(path.join(folder, name), "");
    prepare(host);
    read();
  }
  return count;
}

const distinct = (length) => Array.from({ length }, (_, index) => `${index}.ts`);
const folder = useFolder(afterAll);
writeFiles(folder, Object.fromEntries(distinct(1000).map((name) => [name, ""])));

it("reads the disk for each lint of a file that was linted before", () => {
  expect(countReads([...distinct(5), ...distinct(5), ...distinct(5), ...distinct(5)])).toBe(20);
});

it("reads it only a few more times in a run through a large project", () => {
  expect(countReads(distinct(1000))).toBeLessThan(20);
});

it("reads it before every proof in a small project, and keeps a large one linear", () => {
  expect(countReads(distinct(100), (host) => host.prepareProof(100))).toBe(100);
  expect(countReads(distinct(1000), (host) => host.prepareProof(1000))).toBeLessThan(220);
});

it("shares no cache between hosts", () => {
  const getList = defineCache(() => []);
  const host = new Host();
  getList(host).push(1);
  expect([getList(host), getList(new Host())]).toEqual([[1], []]);
});

it("lets go of a cache that so many files have not needed, and keeps it through any number of keystrokes", async () => {
  const [getList, host] = [defineCache(() => [], 3), new Host()];
  const lint = (names) => names.forEach((name) => host.startPass(path.join(folder, name), ""));
  getList(host).push(1);
  lint([...distinct(3), ...distinct(3), ...distinct(3)]);
  await collectGarbage();
  expect(getList(host).length).toBe(1);
  lint(distinct(7));
  expect(getList(host).length, "it serves until it is collected").toBe(1);
  lint(distinct(11));
  await collectGarbage();
  expect(getList(host)).toEqual([]);
});
