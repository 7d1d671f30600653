// A fix must not end the report and keep the bug.
import { testRule } from "../../support/rule-tester.js";

const MAIL = `interface Mail { to: string; copy?: string; urgent?: boolean; files?: string[] }`;

testRule("no-unchecked-assertion", {
  silent: {
    "a spread of any with nothing wrong beside it": `${MAIL} export const parse = (text: string) => ({ ...JSON.parse(text), to: "a" }) as Mail;`,
  },
  reported: {
    "a misspelt key in a spread": {
      code: `${MAIL} export const mail = (copy: string) => ({ to: "a", ...(copy && { cpoy: copy }) }) as Mail;`,
      errors: [{ messageId: "hidesFaults", suggestions: { check: [[") as Mail", ") satisfies Mail"]] } }],
      mentions: ["`cpoy` looks like a misspelling of `copy`"],
    },
    "a misspelt key beside a spread of any": {
      code: `${MAIL} export const parse = (text: string) => ({ ...JSON.parse(text), urgnet: true }) as Mail;`,
      errors: ["hidesFaults"],
      mentions: ["give the value that it spreads a type"],
    },
    "a misspelt read of a dictionary": {
      code: `const ports = { https: 443 } as Record<string, number>; export const portOf = (name: string) => ports[name] ?? ports.htpps;`,
      errors: [{ messageId: "hidesTypo", suggestions: { check: [[" as Record", " satisfies Record"]] } }],
      exposes: true,
    },
    "a wrong call": {
      code: `const jobs = { greet: (name: string) => name } as Record<string, (...all: any[]) => string>; jobs.greet();`,
      errors: [{ messageId: "hidesBug", suggestions: { check: [[" as Record", " satisfies Record"]] } }],
      exposes: true,
    },
    "a misspelt key in a callback's result": {
      code: `${MAIL} export const batch = { mails: ["a"].map((to) => ({ to, cpoy: to })) } as { mails: Mail[] };`,
      errors: [{ messageId: "hidesFaults", suggestions: { check: [["} as {", "} satisfies {"]] } }],
    },
    "a member of a union that has no entry": {
      code: `const fees = { card: { cents: 30 } } as Record<string, { cents: number }>; export const feeOf = (way: "card" | "cash") => fees[way].cents;`,
      errors: [{ messageId: "hidesTypo", suggestions: { check: [[" as Record", " satisfies Record"]] } }],
      mentions: ["finds no `cash`. Add the entry."],
      exposes: true,
    },
    "a default export whose importer would lose a check": {
      code: `interface Task { run(mode: string): void } export default { run(mode = "dev") { void mode; } } as Task;`,
      files: { "use.ts": `import task from "./main"; task.run("a");` },
      errors: ["unchecked"],
      fix: [[" as Task", " satisfies Task as Task"]],
    },
    "a result whose member would take any key": {
      code: `interface Call { headers: { accept?: string } } declare const all: Record<string, string>; export const make = () => ({ headers: all }) as Call;\n// rejects: make().headers.acept;`,
      errors: ["unchecked"],
      fix: [[" as Call", " satisfies Call as Call"]],
    },
    "a default export that a later import would see as never[]": {
      code: `${MAIL} export default { to: "a", files: [] } as Mail;`,
      errors: [{ messageId: "unchecked", suggestions: { check: [[" as Mail", " satisfies Mail"]] } }],
    },
    "a tool's config": {
      filename: "mail.config.ts",
      code: `${MAIL} export default { to: "a", urgent: true, files: [] } as Mail;`,
      errors: ["unchecked"],
      fix: [[" as Mail", " satisfies Mail"]],
    },
    "a tool's config in a constant": {
      code: `${MAIL} const config = { to: "a", urgent: true } as Mail; export default config;`,
      errors: ["unchecked"],
      fix: [[" as Mail", " satisfies Mail"]],
    },
  },
});
