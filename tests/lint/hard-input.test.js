// Unfinished, recursive, deep and huge code.
import path from "node:path";
import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { createESLint, enable, lintProject, plugin } from "../support/lint.js";
import { createProject, readFiles, useFolder } from "../support/project.js";
import { findBrokenPromises } from "../support/promise.js";
import { SAMPLE } from "../support/sample.js";

const parent = useFolder(afterAll);
const CONFIG = [
  plugin.configs.strict,
  {
    files: ["**/*.ts"],
    ...enable({
      "require-conformance": { contracts: [{ match: "^(?:all|Task|Row)$", type: "Record<string, unknown>" }] },
    }),
  },
];
const range = (count) => Array.from({ length: count }, (_, index) => index);

function getTokens(text) {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, text);
  const tokens = [];
  while (scanner.scan() !== ts.SyntaxKind.EndOfFileToken)
    tokens.push({ start: scanner.getTokenStart(), end: scanner.getTokenEnd() });
  return tokens;
}

/** Closes what is open, as an editor does, so that more of the cut texts get past the parser and reach the rules. */
function closeBrackets(text) {
  const open = [];
  for (const character of text) {
    if ("([{".includes(character)) open.push(")]}"["([{".indexOf(character)]);
    else if (character === open.at(-1)) open.pop();
  }
  return text + open.reverse().join("");
}

const DAMAGE = {
  "cut off at": (text, { end }) => text.slice(0, end),
  "cut off and closed at": (text, { end }) => closeBrackets(text.slice(0, end)),
  without: (text, { start, end }) => text.slice(0, start) + text.slice(end),
};

it.each(Object.keys(DAMAGE).flatMap((damage) => Object.keys(SAMPLE).map((name) => [name, damage])))(
  "lints %s %s any token",
  async (name, damage) => {
    const folder = createProject(parent, SAMPLE, { lib: ["es5"] });
    const eslint = createESLint(folder, CONFIG);
    let reported = 0;
    for (const token of getTokens(SAMPLE[name])) {
      const [{ messages }] = await eslint.lintText(DAMAGE[damage](SAMPLE[name], token), {
        filePath: path.join(folder, name),
      });
      if (messages.some(({ ruleId }) => ruleId)) reported += 1;
    }
    expect(reported).toBeGreaterThan(3);
  },
);

async function fix(code) {
  const folder = createProject(parent, { "main.ts": code });
  const left = await lintProject(folder, plugin.configs.strict, { fix: true });
  expect(left.filter(({ fatal }) => fatal)).toEqual([]);
  const fixed = readFiles(folder, ["main.ts"]);
  expect(findBrokenPromises(folder, { "main.ts": code }, fixed)).toEqual([]);
  return fixed["main.ts"];
}

it("fixes a literal with 10,000 members", async () => {
  const members = range(10_000)
    .map((index) => `key${index}: ${index}`)
    .join(",\n");
  const output = await fix(
    `const table: Record<string, number> = {\n${members}\n};\nexport const sameKey = table.key9999;`,
  );
  expect(output).toContain("} satisfies Record<string, number>;");
});

it("fixes beside types that refer to themselves, or grow without end", async () => {
  const output = await fix(`
    interface Grow<T> { next: Grow<T[]>; map<U>(change: (value: T) => U): Grow<U>; value: T }
    type Tree = { [name: string]: Tree | number };
    type Loop = Loop;
    interface Self extends Self {}
    declare const grow: Grow<number>, self: Self;
    declare function wrap<T>(value: T): Grow<T>;
    const tree: Tree = { left: { size: 1 } };
    const all: Record<string, Grow<number>> = { grow };
    export const sameValue = wrap(all.grow).next.next.value;
    export const fields: Record<string, Tree> = grow, more: Tree = self;`);
  expect(output).toContain("{ left: { size: 1 } } satisfies Tree");
  expect(output).toContain("{ grow } satisfies Record<string, Grow<number>>");
});

it("survives deep nesting and long chains", async () => {
  const nested = `${"{ inner: ".repeat(150)}1${" }".repeat(150)}`;
  const output = await fix(`
    type Tree = { [name: string]: Tree | number };
    export const tree: Tree = ${nested}, copy = ${nested} as Tree;
    const sizes: Record<string, number> = { small: 1 };
    export const sameTotal = ${range(500)
      .map(() => "sizes.small")
      .join(" + ")};`);
  expect(output).toContain("{ small: 1 } satisfies");
});
