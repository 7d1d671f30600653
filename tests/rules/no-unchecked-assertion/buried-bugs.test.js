// A fix must not end the report and keep the bug.
import { testRule } from "../../support/rule-tester.js";

const MAIL = `interface Mail { to: string; copy?: string; urgent?: boolean }`;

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
    "a tool's config": {
      code: `${MAIL} export default { to: "a", urgent: true } as Mail;`,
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
