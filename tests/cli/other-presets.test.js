// Our rules beside typescript-eslint's.
import { afterAll, expect, it } from "vitest";
import { createConfig, runESLint } from "../support/cli.js";
import { createProject, dedent, readFiles, useFolder, writeFiles } from "../support/project.js";
import { compile } from "../support/promise.js";

const parent = useFolder(afterAll);

const CODE = dedent(`
  declare function log(fields: Record<string, unknown>): void;
  declare function bus<E extends Record<string, unknown>>(): E;
  type Events = { opened: Date };
  interface Row { id: string }
  interface Jobs { run(): void; [name: string]: () => void }
  export const events = bus<Events>();
  export function keep(row: Row) { log(row); }
  export class Shell implements Jobs { [name: string]: () => void; run() { log({}); } }
  const ports: Record<string, number | string | null> = { web: 80 };
  export const mail = { to: "a" } as { to: string; urgent?: boolean };
  export const label = \`\${ports.web} \${mail.urgent}\`;
  export function parse(text: string): any { return text.length; }`);

const THEIRS = ["tseslint.configs.strictTypeChecked", "tseslint.configs.stylisticTypeChecked"];
const isTheirs = ({ ruleId }) => ruleId.startsWith("@typescript-eslint/");

it("converges beside the stylistic preset under fixAt: use", async () => {
  const fixAtUse = `{ files: ["**/*.ts"], rules: { "interface-conformance/no-index-signature-mismatch": ["error", { fixAt: "use" }] } }`;
  const config = createConfig({ configs: [...THEIRS, "conformance.configs.strict", fixAtUse] });
  const folder = createProject(parent, { "main.ts": CODE, "eslint.config.mjs": config });
  await runESLint(folder, ["--fix", "."]);
  const fixed = readFiles(folder, ["main.ts"])["main.ts"];
  expect(fixed).toContain("interface Events");
  expect(fixed).toContain("bus<Pick<Events, keyof Events>>()");
  expect(fixed).toContain("NamedMembers<Jobs>");
  expect(compile(folder).errors).toEqual([]);
  expect((await runESLint(folder)).filter(({ fix }) => fix)).toEqual([]);
});

it("changes none of their reports", async () => {
  const folder = createProject(parent, {
    "main.ts": CODE,
    "other.ts": CODE,
    "eslint.config.mjs": createConfig({ configs: THEIRS }),
  });
  const alone = await runESLint(folder);
  writeFiles(folder, { "eslint.config.mjs": createConfig({ configs: ["conformance.configs.strict", ...THEIRS] }) });
  const together = await runESLint(folder);
  expect(alone.length).toBeGreaterThan(5);
  expect(together.length).toBeGreaterThan(alone.length);
  expect(together.filter(isTheirs)).toEqual(alone);
});

it("keeps a build green that rests on an alias which the stylistic preset turns back", async () => {
  const folder = createProject(parent, {
    "pin.ts": `export interface Pin { label: string; [key: string]: unknown }\n`,
    "main.ts": `import type { Pin } from "./pin";\ndeclare function bus<E extends Record<string, unknown>>(): E;\nexport const pins = bus<Pin>();\n`,
    "eslint.config.mjs": createConfig({ configs: [...THEIRS, "conformance.configs.recommended"] }),
  });
  await runESLint(folder, ["--fix", "."]);
  expect(readFiles(folder, ["pin.ts"])["pin.ts"]).toMatch(/^export type Pin = \{ label: string; +\} & \{\}/);
  expect(compile(folder).errors).toEqual([]);
  expect((await runESLint(folder)).filter(({ fix }) => fix)).toEqual([]);
});

it("names the option that ends a disagreement with the stylistic preset", async () => {
  const folder = createProject(parent, {
    "main.ts": `interface Row { id: string }\nexport const keep = (row: Row): Record<string, unknown> => row\n`,
    "eslint.config.mjs": createConfig({ configs: [...THEIRS, "conformance.configs.recommended"] }),
  });
  const messages = await runESLint(folder, ["--fix", "."]);
  expect(messages.map(({ message }) => message).join()).toMatch(/consistent-type-definitions.*fixAt: "use"/);
});
