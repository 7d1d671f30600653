// More fixes with an import than ESLint makes passes.
import { afterAll, expect, it } from "vitest";
import { lintProject, RECOMMENDED } from "../support/lint.js";
import { createProject, readFiles, useFolder } from "../support/project.js";
import { compile } from "../support/promise.js";

const parent = useFolder(afterAll);
const NUMBERS = Array.from({ length: 13 }, (_, index) => index);
const UNIONS = NUMBERS.map((n) => `export type Kind${n} = "a${n}" | "b${n}";\n`).join("");
const FIELDS = NUMBERS.map((n) => `kind${n}: Kind${n};`).join(" ");
const table = (n) =>
  `const table${n}: Record<string, number> = { a${n}: 1, b${n}: 2 };\nexport const at${n} = (item: Item) => table${n}[item.kind${n}];\n`;
const DISABLE = "// eslint-disable-next-line interface-conformance/no-widening-annotation\n";

it.each([
  ["a module that the file imports", { "item.ts": `${UNIONS}export interface Item { ${FIELDS} }` }, 1],
  [
    "another module",
    {
      "kinds.ts": UNIONS,
      "item.ts": `import type { ${NUMBERS.map((n) => `Kind${n}`)} } from "./kinds";\nexport interface Item { ${FIELDS} }`,
    },
    2,
  ],
])("imports twelve unions of %s in one run, and leaves a disabled table alone", async (_, files, statements) => {
  const tables = NUMBERS.map((n) => (n === 5 ? DISABLE : "") + table(n)).join("");
  const folder = createProject(parent, { ...files, "main.ts": `import type { Item } from "./item";\n${tables}` });
  expect(await lintProject(folder, RECOMMENDED, { fix: true })).toEqual([]);
  const { "main.ts": fixed } = readFiles(folder, ["main.ts"]);
  expect(fixed.match(/Record<\w+/g)).toEqual(NUMBERS.map((n) => (n === 5 ? "Record<string" : `Record<Kind${n}`)));
  expect(fixed.match(/^import /gm)).toHaveLength(statements);
  expect(fixed).not.toContain("Kind5");
  expect(compile(folder).errors).toEqual([]);
});
