import path from "node:path";
import { testRule } from "../../support/rule-tester.js";

const options = { fixStyle: "helper" };
const PORTS = "Record<string, number>";
const CHECK = `export const check = <T>() => <U extends T>(value: U): U => value;`;
const DECLARED = `function conform<T>() {\n  return <U extends T>(value: U): U => value;\n}`;
const calls = (callee, name = "ports", literal = "{ web: 80 }") => [
  `${name}: ${PORTS} = ${literal}`,
  `${name} = ${callee}(${literal})`,
];
const importing = (from) => (folder) => ({ ...options, helper: { name: "check", from: path.join(folder, from) } });

testRule("no-widening-annotation", {
  reported: {
    "an identity function for the type is reused": {
      code: `
        function asPorts<P extends ${PORTS}>(value: P): P { return value; }
        const ports: ${PORTS} = { web: 80 };
        // rejects: ports.mail;`,
      options,
      errors: ["hidesMembers"],
      fix: [calls("asPorts")],
    },
    "an imported identity function is reused, and the type's import goes": {
      code: `
        import { asTopic, type Topic } from "./topic";
        export const news: Topic = { post(text: string) { return text; } };`,
      files: {
        "topic.ts": `export interface Topic { [name: string]: (...args: any[]) => unknown }\nexport const asTopic = <T extends Topic>(topic: T) => topic;`,
      },
      compiler: { noUnusedLocals: true },
      options,
      errors: ["hidesMembers"],
      fix: [
        [", type Topic", ""],
        [": Topic = {", " = asTopic({"],
        ["text; } }", "text; } })"],
      ],
    },
    "a function that only looks like an identity is not used": {
      code: `
        const copy = <P extends ${PORTS}>(value: P): P => ({ ...value });
        const ports: ${PORTS} = { web: 80 };`,
      options,
      errors: ["hidesMembers"],
      fix: [["const copy", `${DECLARED}\n\nconst copy`], calls(`conform<${PORTS}>()`)],
    },
    "conform is declared once, below the imports, in the file's style": {
      filename: "view.tsx",
      code: `
        import './setup' // first
        const ports: ${PORTS} = { web: 80 }
        if (ports.web) {
        \tconst sizes: ${PORTS} = { small: 1 }
        }`,
      files: { "setup.ts": "" },
      options,
      errors: ["hidesMembers", "hidesMembers"],
      passes: [
        [
          ["// first", "// first\n\nfunction conform<T>() {\n\treturn <U extends T>(value: U): U => value\n}"],
          calls(`conform<${PORTS}>()`),
        ],
        [calls(`conform<${PORTS}>()`, "sizes", "{ small: 1 }")],
      ],
    },
    "conform goes below a licence and above a doc comment, under a free name": {
      code: `
        // Copyright the authors.

        /** Ports. */
        const ports: ${PORTS} = { web: 80 };
        export const conform = 1;`,
      options,
      errors: ["hidesMembers"],
      fix: [["/** Ports", `${DECLARED.replace("conform", "conform2")}\n\n/** Ports`], calls(`conform2<${PORTS}>()`)],
    },
    "the user's helper is imported relative to the file": {
      filename: "app/net/ports.ts",
      code: `export const ports: ${PORTS} = { web: 80 };`,
      files: { "lib/check.ts": CHECK },
      options: importing("lib/check"),
      errors: ["hidesMembers"],
      fix: [["export", `import { check } from "../../lib/check";\n\nexport`], calls(`check<${PORTS}>()`)],
    },
    "the import has an extension under nodenext": {
      code: `export const ports: ${PORTS} = { web: 80 };`,
      files: { "check.ts": CHECK, "package.json": { type: "module" } },
      compiler: { module: "nodenext", moduleResolution: "nodenext" },
      options: importing("check.ts"),
      errors: ["hidesMembers"],
      fix: [["export", `import { check } from "./check.js";\n\nexport`], calls(`check<${PORTS}>()`)],
    },
    "the helper joins an import of its module": {
      code: `
        import { other } from "./check";
        export const ports: ${PORTS} = { web: 80 }, more = other;`,
      files: { "check.ts": `${CHECK}\nexport const other = 1;` },
      options: importing("check"),
      errors: ["hidesMembers"],
      fix: [["{ other }", "{ other, check }"], calls(`check<${PORTS}>()`)],
    },
    "an import that would close a cycle is only suggested": {
      code: `export const ports: ${PORTS} = { web: 80 };`,
      files: { "check.ts": `import { ports } from "./main";\n${CHECK}\nexport const web = ports.web;` },
      options: importing("check"),
      errors: [
        {
          messageId: "hidesMembers",
          suggestions: {
            check: [["export", `import { check } from "./check";\n\nexport`], calls(`check<${PORTS}>()`)],
          },
        },
      ],
    },
    "a function that takes its argument apart is no helper": {
      code: `
        export const onlyWeb = <P extends ${PORTS}>({ web }: P) => ({ web });
        const ports: ${PORTS} = { web: 80 };`,
      options,
      errors: ["hidesMembers"],
      fix: [["export const onlyWeb", `${DECLARED}\n\nexport const onlyWeb`], calls(`conform<${PORTS}>()`)],
    },
    "an import that would close a cycle of `require` is only suggested": {
      code: `export const ports: ${PORTS} = { web: 80 };`,
      files: { "check.ts": `import main = require("./main");\n${CHECK}\nexport const web = main.ports.web;` },
      options: importing("check"),
      errors: [
        {
          messageId: "hidesMembers",
          suggestions: {
            check: [["export", `import { check } from "./check";\n\nexport`], calls(`check<${PORTS}>()`)],
          },
        },
      ],
    },
    "a helper that is not yet defined when the code runs is not used": {
      code: `
        start();
        const asPorts = <P extends ${PORTS}>(value: P): P => value;
        function start() { const ports: ${PORTS} = { web: 80 }; }`,
      options,
      errors: ["hidesMembers"],
      fix: [["start();", `${DECLARED}\n\nstart();`], calls(`conform<${PORTS}>()`)],
    },
    "a helper is not used through a barrel that loads this file first": {
      code: `
        import { asPorts } from "./index";
        export const ports: ${PORTS} = { web: 80 }, later = () => asPorts({});`,
      files: {
        "index.ts": `export * from "./main";\nexport * from "./check";`,
        "check.ts": `export const asPorts = <P extends ${PORTS}>(value: P): P => value;`,
      },
      options,
      errors: ["hidesMembers"],
      fix: [["export const", `\n${DECLARED}\nexport const`], calls(`conform<${PORTS}>()`)],
    },
    "a rune is not wrapped": {
      code: `
        declare function $state<T>(value: T): T;
        export const ports: ${PORTS} = $state({ web: 80 });`,
      options,
      errors: ["hidesMembers"],
      fix: [[`: ${PORTS} = $state({ web: 80 })`, ` = $state({ web: 80 }) satisfies ${PORTS}`]],
    },
    "a macro is not wrapped": {
      code: `
        declare function defineProps<T>(value: T): T;
        export const ports: ${PORTS} = defineProps({ web: 80 });`,
      options,
      errors: ["hidesMembers"],
      fix: [[`: ${PORTS} = defineProps({ web: 80 })`, ` = defineProps({ web: 80 }) satisfies ${PORTS}`]],
    },
    "the helper comes from a package": {
      code: `export const ports: ${PORTS} = { web: 80 };`,
      files: { "node_modules/checks/index.d.ts": `export declare const check: <T>() => <U extends T>(value: U) => U;` },
      options: { ...options, helper: { name: "check", from: "checks" } },
      errors: ["hidesMembers"],
      fix: [["export", `import { check } from "checks";\n\nexport`], calls(`check<${PORTS}>()`)],
    },
  },
});
