import path from "node:path";
import { testRule } from "../../support/rule-tester.js";

const CONTRACTS = `
  export interface Service<T> { kind: "web" | "job"; get(id: string): T; [name: string]: string | ((...args: any[]) => T) }
  export const asService = <S extends Service<unknown>>(service: S) => service;
  export type Other = 1;`;
const MEMBERS = `kind: "web", get: (id: string) => id`;
const IMPORT = `import type { Service } from "./contracts";`;
const checks = ["=> id }", "=> id } satisfies Service<unknown>"];

function withContract(cases) {
  const entries = Object.entries(cases).map(([name, given]) => {
    const test = typeof given === "string" ? { code: given } : given;
    const contractIn = (folder) => ({
      match: "Service$",
      type: "Service<unknown>",
      from: path.join(folder, "contracts.ts"),
      ...test.contract,
    });
    const options = (folder) => ({ contracts: [contractIn(folder)], ...test.options });
    return [name, { ...test, files: { "contracts.ts": CONTRACTS, ...test.files }, options }];
  });
  return Object.fromEntries(entries);
}

testRule("require-conformance", {
  silent: withContract({
    "a checked object": `${IMPORT} export const userService = { ${MEMBERS} } satisfies Service<string>;`,
    "an annotated object": `${IMPORT} export const userService: Service<string> = { ${MEMBERS} };`,
    "an object from a helper": `import { asService } from "./contracts"; export const userService = asService({ ${MEMBERS} });`,
    "a class, an interface and an alias whose members conform": `
      export class UserService { kind = "web" as const; private count = 1; get(id: string) { return id; } }
      export interface OrderService { kind: "job"; get(id: string): number; find?(): number }
      export type MailService = { kind: "job"; get(id: string): number };`,
    "things that are no objects": `export const nameOfService = "a"; export const createService = () => 1; export type KindOfService = "a" | "b";`,
    "a nested declaration": `export function make() { const userService = { size: 1 }; return userService; }`,
    "an error that the compiler reports": `${IMPORT} export const userService = { ${MEMBERS}, size: 1 } satisfies Service<unknown>;`,
  }),
  reported: withContract({
    "an unchecked object": {
      code: `export const userService = { ${MEMBERS} };`,
      errors: [{ messageId: "unchecked", at: "userService" }],
      fix: [["export", `${IMPORT}\n\nexport`], checks],
    },
    "two objects and one import": {
      code: `export const userService = { ${MEMBERS} };\nexport const mailService = { kind: "job", get: () => 1 };`,
      errors: ["unchecked", "unchecked"],
      passes: [[["export", `${IMPORT}\n\nexport`], checks], [["=> 1 }", "=> 1 } satisfies Service<unknown>"]]],
    },
    "a project that marks types inline": {
      code: `export const userService = { ${MEMBERS} };`,
      files: { "other.ts": `import { type Other } from "./contracts.js"; export type Mine = Other;` },
      errors: ["unchecked"],
      fix: [["export", `import { type Service } from "./contracts.js";\n\nexport`], checks],
    },
    "a file that has a type of the same name": {
      code: `import type { Other } from './contracts'\ntype Service = Other\nexport const userService = { ${MEMBERS} }\n`,
      errors: ["unchecked"],
      fix: [
        ["{ Other }", "{ Other, Service as Service2 }"],
        ["=> id }", "=> id } satisfies Service2<unknown>"],
      ],
    },
    "a package that nothing imports yet": {
      code: `export const userService = { size: 1 };`,
      files: { "node_modules/sized/index.d.ts": `export type Size = number;` },
      contract: { type: "Record<string, Size>", from: "sized" },
      errors: ["unchecked"],
      fix: [
        ["export", `import type { Size } from "sized";\n\nexport`],
        ["1 }", "1 } satisfies Record<string, Size>"],
      ],
    },
    "a global type": {
      code: `export const userService = { size: 1 };`,
      contract: { type: "Record<string, number>", from: undefined },
      errors: ["unchecked"],
      fix: [["1 }", "1 } satisfies Record<string, number>"]],
    },
    "the helper style": {
      code: `import { asService } from "./contracts";\nexport const userService = { ${MEMBERS} }, other = asService;`,
      options: { fixStyle: "helper" },
      errors: ["unchecked"],
      fix: [[`{ ${MEMBERS} }`, `asService({ ${MEMBERS} })`]],
    },
    "a wrong member of each kind of declaration": {
      code: `
        export const userService = { ${MEMBERS}, size: 1 };
        export class MailService { kind = "web" as const; get(id: number) { return id; } }
        export interface JobService { kind?: "job"; get(id: string): void }
        export type TaskService = { kind: "task"; get(id: string): void };`,
      errors: [
        { messageId: "wrongMember", at: "size" },
        { messageId: "wrongMember", at: ["const; ", "get"] },
        { messageId: "optionalMember", at: ["JobService { ", "kind"] },
        { messageId: "wrongMember", at: ["TaskService = { ", "kind"] },
      ],
    },
    "missing members": {
      code: `export class UserService {}`,
      errors: [{ messageId: "missingMember", at: "UserService" }],
      mentions: ["`UserService` lacks `kind` and `get`, which the contract `Service<unknown>` requires."],
    },
    "a misspelt optional member": {
      code: `export const userService = { tiemout: 1 };`,
      contract: { type: "{ timeout?: number }", from: undefined },
      errors: [{ messageId: "misspeltMember", at: "tiemout" }],
    },
    "an inherited member": {
      code: `class Base { size = 1; }\nexport class UserService extends Base { kind = "web" as const; get() {} }`,
      errors: [{ messageId: "wrongMember", at: "UserService" }],
    },
    "a signature that is too wide": {
      code: `export interface UserService { kind: "web"; get(): void; [name: string]: unknown }`,
      errors: ["wrongShape"],
    },
  }),
});
