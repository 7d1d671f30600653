// While the user types in a large project, only the statements that an edit bears on are searched again.
import { afterAll, afterEach, expect, it, vi } from "vitest";
import { Trials } from "../../src/verify/trial.ts";
import { DestinationSearch } from "../../src/analysis/usage/destinations.ts";
import { createESLint, RECOMMENDED } from "../support/lint.js";
import { COMPILER_OPTIONS, createProject, FILLER, useFolder, writeFiles } from "../support/project.js";

const parent = useFolder(afterAll);
afterEach(() => vi.restoreAllMocks());

function open(files) {
  const folder = createProject(parent, { ...FILLER, ...files });
  const eslint = createESLint(folder, RECOMMENDED);
  const lint = async (text) => (await eslint.lintText(text, { filePath: `${folder}/main.ts` }))[0].messages;
  return { lint, write: (changes) => writeFiles(folder, changes) };
}

const TYPE = "interface Mail { to: string; subject?: string }";
const DRAFT = `const draft = { to: "a", subjcet: "b" };\nconst copy = draft;`;
const SEND = "export declare function send(mail: Mail): void;";

it("follows no literal again for an edit elsewhere, until the file is saved", async () => {
  const saved = `${TYPE}\n${SEND}\nconst draft = { to: "a" };\nsend(draft);\n`;
  const { lint } = open({ "main.ts": saved });
  await lint(`${saved}export const one = 1;`);
  const follow = vi.spyOn(DestinationSearch.prototype, "follow");
  await lint(`${saved}export const one = 12;`);
  expect(follow).not.toHaveBeenCalled();
  await lint(saved);
  expect(follow).toHaveBeenCalled();
});

it.each([
  ["a use is added two names away", [TYPE, SEND, DRAFT], [TYPE, SEND, DRAFT, "send(copy);"]],
  ["the one reader goes", [TYPE, SEND, DRAFT, "send(copy);", "copy.subjcet;"], [TYPE, SEND, DRAFT, "send(copy);"]],
  [
    "a type changes",
    [TYPE.replace("subject", "subjcet"), SEND, DRAFT, "send(copy);"],
    [TYPE, SEND, DRAFT, "send(copy);"],
  ],
])("reports at once when %s, and goes on doing so", async (_, before, after) => {
  const { lint } = open({ "main.ts": "" });
  expect(await lint(before.join("\n"))).toEqual([]);
  for (const tail of ["", "\nexport const one = 1;", "\nexport const one = 12;"])
    expect(await lint(after.join("\n") + tail)).toMatchObject([{ messageId: "misspelt" }]);
});

it("searches all again when another file changes", async () => {
  const text = `import { send } from "./mail";\n${DRAFT}\nsend(copy);\n`;
  const { lint, write } = open({ "main.ts": "", "mail.ts": `${TYPE.replace("subject", "subjcet")}\n${SEND}` });
  expect(await lint(text)).toEqual([]);
  write({ "mail.ts": `${TYPE}\n${SEND}` });
  expect(await lint(`${text}\n`)).toMatchObject([{ messageId: "misspelt" }]);
});

it("compiles nothing for a fix that must wait for another tsconfig until the file is saved", async () => {
  const saved = `const ports: Record<string, number> = { web: 80 };\nexport const web: number = ports.web;\n`;
  const { lint } = open({
    ...Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`more/${index}.ts`, "export {};"])),
    "main.ts": saved,
    "tsconfig.test.json": { compilerOptions: { ...COMPILER_OPTIONS, strict: false }, files: ["main.ts"] },
  });
  await lint(`${saved}export const one = 1;`);
  const get = vi.spyOn(Trials.prototype, "get");
  const messages = await lint(`${saved}export const one = 12;`);
  expect(messages).toMatchObject([{ message: expect.stringContaining("until this one is saved") }]);
  expect(get).not.toHaveBeenCalled();
  expect(await lint(saved)).toMatchObject([{ fix: {} }]);
});
