// Holds the removals that a proof foresees against those that typescript-eslint's rules really make.
import path from "node:path";
import tseslint from "typescript-eslint";
import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { isSurelyRemoved } from "../../../src/analysis/types/needless-assertions.js";
import { findAll, isAssertion } from "../../../src/compiler/syntax.js";
import { findRemovals } from "../../../src/verify/concurrent-fixes/needless-code.js";
import { Trial } from "../../../src/verify/trial.js";
import { lintProject } from "../../support/lint.js";
import { createProject, useFolder } from "../../support/project.js";

const parent = useFolder(afterAll);

const DECLARATIONS = [
  "interface Box { size: number; name?: string }",
  "declare const text: string, maybe: string | undefined, loose: any, opaque: unknown, box: Box, flag: boolean;",
  "declare let slot: unknown, anything: any;",
  "declare function take(value: unknown): void; declare function infer<T>(value: T, other?: unknown): T;",
  "declare const optional: typeof infer | undefined; declare class Holder<T = string> { constructor(value: T) }",
  "declare function pick(value: string): 1; declare function pick(value: unknown): 2;",
];
const VALUES = ["text", "maybe", "loose", "opaque", "box", "null", "undefined", "true", "'a'", "-1", "`a${text}`"];
const LITERALS = [
  "[]",
  "[text]",
  "{}",
  "{ size: 1 }",
  "(() => 1)",
  "(class {})",
  "infer(text)",
  "(() => {})()",
  "{ size: 1 } satisfies Box",
  "{ size: 1 } as const",
];
const TYPES = ["any", "never", "unknown", "string", "string | null", "string[]", "Box", "unknown as Box", "any as 'a'"];
const PLACES = [
  ...["take(#)", "infer(#)", "infer(1, #)", "infer({ key: # })", "infer<unknown>(#)", "optional?.(#)", "pick(#)"],
  ...["new Holder(#)", "anything(#)", "slot = #", "anything = #", "take(slot = #)", "slot ??= #", "void (#)"],
  ...["take([#])", "take(flag ? # : 1)", "take(maybe ?? (#))", "take({ ...(#) })", "(): unknown => (#)"],
  ...["({ key: # }) satisfies Record<string, unknown>", "({ key: # }) satisfies Box | Record<string, unknown>"],
  "({ key: { inner: # } }) satisfies Record<string, Record<string, unknown>>",
];
const ASSERTIONS = [
  ...[...VALUES, ...LITERALS].flatMap((value) => TYPES.map((type) => `${value} as ${type}`)),
  ...VALUES.map((value) => `${value}!`),
];
const OTHERS = [
  "take(`${text}`)",
  "<T extends string>(value: T) => `${value}`",
  "take(flag === true)",
  "take(false !== flag)",
  "new Holder<string>(text)",
  "{ let held: Holder<string> }",
  "{ class Named extends Holder<string> {} }",
  "{ type Key = `${keyof Box}` }",
  "{ type Key = typeof text | string }",
  "{ type Key = typeof text | (string | number) }",
  "{ type Key = (number | string) | typeof text }",
  "{ type Both = Box & typeof box }",
];
const RULES = [
  "no-duplicate-type-constituents",
  "no-unnecessary-boolean-literal-compare",
  "no-unnecessary-template-expression",
  "no-unnecessary-type-arguments",
  "no-unnecessary-type-assertion",
  "non-nullable-type-assertion-style",
];

/** A program with one statement on each line, and the lines in which their rules make a fix. */
async function lintStatements(statements) {
  const lines = [...DECLARATIONS, ...statements.map((statement) => `${statement};`), "export {};"];
  const folder = createProject(parent, { "main.ts": lines.join("\n") });
  const rules = Object.fromEntries(RULES.map((name) => [`@typescript-eslint/${name}`, "error"]));
  const reports = await lintProject(folder, {
    files: ["*.ts"],
    plugins: { "@typescript-eslint": tseslint.plugin },
    rules,
  });
  const fileName = path.join(folder, "main.ts");
  const program = ts.createProgram([fileName], { strict: true, target: ts.ScriptTarget.ES2022, types: [] });
  const file = program.getSourceFile(fileName);
  const getLine = (position) => lines[file.getLineAndCharacterOfPosition(position).line];
  return {
    program,
    file,
    getLine,
    fixed: new Set(reports.filter(({ fix }) => fix).map(({ line }) => lines[line - 1])),
  };
}

const combine = (places, values) => places.flatMap((place) => values.map((value) => place.replace("#", () => value)));

it.each([
  ["assertions", combine(PLACES, ASSERTIONS)],
  ["other code", OTHERS],
])("foresees each removal of needless %s", async (_, statements) => {
  const { program, file, getLine, fixed } = await lintStatements(statements);
  const removals = findRemovals(new Trial(program, []), [], new Map([[program, new Set(file.statements)]]));
  const foreseen = new Set(removals.map(({ edits }) => getLine(edits[0].start)));
  expect(fixed.size).toBeGreaterThan(statements.length / 4);
  expect([...fixed].filter((line) => !foreseen.has(line))).toEqual([]);
  expect(foreseen.size).toBeLessThan(fixed.size * 1.5);
});

it("counts only on those removals from an object that are made", async () => {
  const casts = [
    ...["{ size: 1 } as Box", "{ size: 1 } as { size: number }", "{ size: 1 } as { size: 1 }", "{} as Partial<Box>"],
    ...[
      "{ size: 1, tag: 'a' } as { size: number; tag: 'a' }",
      "{ size: 1, on: true } as { size: number; on: boolean }",
    ],
    ...["{ size: 1 } as Readonly<{ size: number }>", "{ size: 1 } as Box & {}", "{ size: loose } as { size: any }"],
  ];
  const places = ["Box", "Box | string", "Box | (() => any)", "Box & Record<string, any>", "Partial<Box>"].flatMap(
    (type) => [
      `{ const held: ${type} = # }`,
      `{ const { size }: ${type} = # }`,
      `{ const held: (${type})[] = [#] }`,
      `(function (): ${type} { return # })`,
      `((value: ${type}) => 1)(#)`,
    ],
  );
  const { program, file, getLine, fixed } = await lintStatements(combine([...PLACES, ...places], casts));
  const checker = program.getTypeChecker();
  const sure = findAll(file, isAssertion).filter((cast) => isSurelyRemoved(checker, cast));
  expect(sure.length).toBeGreaterThan(fixed.size / 4);
  expect(sure.map((cast) => getLine(cast.end)).filter((line) => !fixed.has(line))).toEqual([]);
});
