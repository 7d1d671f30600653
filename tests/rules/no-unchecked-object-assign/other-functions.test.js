import { testRule } from "../../support/rule-tester.js";

const COPY = "(target: object, ...sources: object[]): void;";
const NAMED = ["merge", "assign", "defaults"].map((name) => `export declare function ${name}${COPY}`).join("\n");
const files = {
  "node_modules/lodash/index.d.ts": NAMED,
  "node_modules/lodash/fp.d.ts": NAMED,
  "node_modules/lodash/merge.d.ts": `export default function merge${COPY}`,
  "patch.ts": `export declare function patch${COPY}`,
};
const THEME = `declare const theme: { name: string; font: { size: number; family: string }; tags: { id: number; text: string }[] };`;
const using = (imports, code, rest) => ({ code: `import ${imports}; ${THEME} ${code}`, files, ...rest });

testRule("no-unchecked-object-assign", {
  silent: {
    "a part of a nested object": using(
      `{ merge } from "lodash"`,
      `merge(theme, { font: { size: 2 }, tags: [{ id: 1 }], name: undefined });`,
    ),
    "a default that is never written": using(`{ defaults } from "lodash"`, `defaults(theme, { name: 1 });`),
    "the variant that writes into nothing": using(`{ merge } from "lodash/fp"`, `merge(theme, { nmae: "a" });`),
    "a function that no option names": using(`{ patch } from "./patch"`, `patch(theme, { nmae: "a" });`),
  },
  reported: {
    "a nested key": using(`blend from "lodash/merge"`, `blend(theme, { font: { szie: 2 } });`, {
      errors: [{ messageId: "unknownMember", at: "szie" }],
      mentions: ["`blend` adds `szie`", "Did you mean `size`?"],
    }),
    "a nested conflict": using(`* as _ from "lodash"`, `_.merge(theme, { font: { size: "2" } });`, {
      errors: ["conflictingMember"],
    }),
    "a part that replaces the whole": using(`{ assign } from "lodash"`, `assign(theme, { font: { size: 2 } });`, {
      errors: ["conflictingMember"],
    }),
    "a misspelt default": using(`{ defaults } from "lodash"`, `defaults(theme, { nmae: "a" });`, {
      errors: ["unknownMember"],
    }),
    "a function that the option names": using(
      `{ patch as update } from "./patch"`,
      `update(theme, { font: { szie: 2 } });`,
      {
        options: { functions: [{ name: "patch", deep: true }] },
        errors: ["unknownMember"],
      },
    ),
  },
});
