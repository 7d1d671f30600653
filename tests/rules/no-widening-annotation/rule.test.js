import { testRule } from "../../support/rule-tester.js";

/** The replacements that move `: type` behind the literal that ends in `ending`. */
const moves = (type, ending) => [
  [`: ${type} =`, " ="],
  [ending, `${ending} satisfies ${type}`],
];
const PORTS = "Record<string, number>";
const SERVICE = `interface Service<T> { get(id: string): T | undefined; [name: string]: (...args: any[]) => T | undefined }`;

testRule("no-widening-annotation", {
  silent: {
    "an empty start": `const seen: Record<string, boolean> = {}; seen.a;`,
    "a lookup by a run-time key": `const ports: ${PORTS} = { web: 80 }; export const at = (name: string) => ports[name];`,
    "a lookup by a key that is cast": `
      const ports: ${PORTS} = { web: 80 };
      export const at = (name: string) => ports[name as keyof typeof ports];`,
    "a lookup by keyof with a fallback": `
      export const names: Record<number, string> = { 400: "bad" };
      export const nameOf = (code: keyof typeof names) => names[code] ?? "unknown";`,
    "a set that is only asked for keys": `const known: Record<string, true> = { a: true }; export const has = (key: string) => key in known;`,
    "a set that Object.hasOwn asks": `const known: Record<string, true> = { a: true }; export const has = (key: string) => Object.hasOwn(known, key);`,
    "a key that is added": `const ports: ${PORTS} = { web: 80 }; ports.mail = 25;`,
    "a key that is added behind a cast": `const ports: ${PORTS} = { web: 80 }; (ports as any).mail = 25;`,
    "a key that is added through an alias": `const ports: ${PORTS} = { web: 80 }; const all: ${PORTS} = ports; all.mail = 25;`,
    "a key that a method adds": `const jobs: Record<string, () => void> = { grow() { this.more = () => {}; } };`,
    "a key that a callee adds": `
      function fill(target: ${PORTS}, key: string) { target[key] = 1; }
      const ports: ${PORTS} = { web: 80 };
      fill(ports, "mail");`,
    "keys from Object.assign": `const ports: ${PORTS} = { web: 80 }; Object.assign(ports, { mail: 25 });`,
    "a key that is deleted": `const ports: Record<string, number | undefined> = { web: 80 }; delete ports.web;`,
    "a spread dictionary": `declare const more: ${PORTS}; const ports: ${PORTS} = { web: 80, ...more };`,
    "a spread dictionary that has been fixed in its own file": {
      code: `import { more } from "./more"; const ports: ${PORTS} = { web: 80, ...more };`,
      files: { "more.ts": `export const more = { mail: 25 } satisfies ${PORTS};` },
    },
    "a mere copy": `declare const query: { id: string }; export const fields: Record<string, unknown> = { ...query };`,
    "a computed key": `declare const key: string; const ports: ${PORTS} = { web: 80, [key]: 1 };`,
    "a field that is replaced": `
      export class Cache {
        private hits: ${PORTS} = { home: 0 };
        add(key: string) { this.hits = { ...this.hits, [key]: 1 }; }
      }`,
    "a probe for a key that may come later": `const ports: ${PORTS} = { web: 80 }; export const mail = ports.mail ?? 25;`,
    "a key that unseen code may have added": `
      declare function fill(target: ${PORTS}): void;
      const ports: ${PORTS} = { web: 80 };
      fill(ports);
      ports.mail.toFixed();`,
    "a value that unseen code may have changed": `
      declare function load(target: Record<string, boolean>): void;
      const flags: Record<string, boolean> = { dark: false };
      load(flags);
      export const isDark = flags.dark;`,
    "a lookup through a renamed default export": {
      code: `const ports: ${PORTS} = { web: 80 }; export default ports;`,
      files: { "use.ts": `import table from "./main"; export const at = (name: string) => table[name];` },
    },
    "a lookup on a type that is inferred from it, two files away": {
      code: `export const ports: ${PORTS} = { web: 80 };`,
      files: {
        "wrap.ts": `import { ports } from "./main"; export const config = () => ({ ports });`,
        "use.ts": `import { config } from "./wrap"; export const at = (name: string) => config().ports[name];`,
      },
    },
    "a lookup that turns into any without an error": {
      code: `export const ports: ${PORTS} = { web: 80 }; export const config = { ports };`,
      files: { "use.ts": `export const at = async (name: string) => (await import("./main")).config.ports[name];` },
      compiler: { noImplicitAny: false },
    },
    "a lookup in checked JavaScript": {
      code: `const ports: ${PORTS} = { web: 80 }; export const config = { ports };`,
      files: {
        "use.js": `import { config } from "./main"; export const at = (/** @type {string} */ name) => config.ports[name];`,
      },
      compiler: { allowJs: true, checkJs: true, noEmit: true },
    },
    "a lookup through a global declaration": {
      code: `const ports: ${PORTS} = { web: 80 }; declare global { interface Array<T> { ports: typeof ports } }`,
      files: { "use.ts": `export const at = (name: string) => [].ports[name];` },
    },
    "a member that would become any": `export const caches: Record<string, Map<string, number>> = { hits: new Map() };`,
    "an any that unknown kept in": `export const loaded: Record<string, unknown> = { user: { data: JSON.parse("{}") } };`,
    "a parameter that would become any": `export const jobs: Record<string, (id: string) => void> = { run: (id: any) => void id };`,
    "a readonly map that would become mutable": `export const all: Record<string, ReadonlyMap<string, number>> = { ports: new Map([["web", 80]]) };`,
    "an empty object that would take anything": `export const groups: Record<string, ${PORTS}> = { web: {} };`,
    "a member that is written through its wide type": `
      interface Job { isDone: boolean }
      const jobs: Record<string, Job> = { mail: { isDone: false } };
      for (const job of Object.values<Job>(jobs)) job.isDone = true;
      export const isDone = jobs.mail.isDone;`,
    "a field that binds a subclass": `
      export class Model { static rules: Record<string, string> = { id: "required" }; }
      export class User extends Model { static override rules = { id: "required", name: "required" }; }`,
    "a field that a base class fills": `
      class Base { hits: ${PORTS} = {}; add(key: string) { this.hits[key] = 1; } }
      export class Sub extends Base { override hits: ${PORTS} = { home: 0 }; }`,
    "a list that would become never[]": `export const queues: Record<string, string[]> = { urgent: [] };`,
    "a type guard that would be lost": `
      export const guards: Record<string, (value: unknown) => value is string> = { text: ((value: unknown) => !!value) as any };`,
    "a state that would get too narrow for its store": `
      declare function store<S>(state: S): { set(next: S): void };
      const initial: Record<string, string | null> = { user: null };
      export const state = store(initial);`,
    "a state that would get too narrow for a writable slot": `
      declare function ref<S>(state: S): { value: S };
      const initial: Record<string, string | null> = { user: null };
      export const state = ref(initial);`,
    "a callback that ignores an argument it is given": `
      const handlers: Record<string, (payload: string) => void> = { ping: () => {} };
      handlers.ping("hello");`,
    "a self-reference without noImplicitAny": {
      code: `export const prices: Record<string, () => number> = { net: () => 1, gross: () => prices.net() * 2 };`,
      compiler: { noImplicitAny: false },
    },
    "a type that decorator metadata shows": {
      code: `
        declare const field: PropertyDecorator;
        const sizes: Record<string, string | number> = { small: 1 };
        type Size = (typeof sizes)[keyof typeof sizes];
        export class Query { @field size!: Size; }`,
      compiler: { experimentalDecorators: true, emitDecoratorMetadata: true },
    },
    "an export under isolatedDeclarations": {
      code: `export const ports: ${PORTS} = { web: 80 };`,
      compiler: { declaration: true, isolatedDeclarations: true },
    },
    "a field that a subclass overrides": `
      export class Base { limits: ${PORTS} = { low: 1 }; }
      export class Sub extends Base { override limits = { high: 2 }; }`,
    "a closed type without a workaround": `const server: { host: string; port?: number } = { host: "h", port: 80 }; server.port;`,
    "a workaround that stays needed": `
      declare const port: number | undefined;
      const server: { port?: number } = { port };
      server.port!.toFixed();`,
    "a closed type under closedTypes: never": {
      code: `const server: { port?: number } = { port: 80 }; server.port!.toFixed();`,
      options: { closedTypes: "never" },
    },
    "a closed type that loses nothing under closedTypes: always": {
      code: `const server: { host: string; stop(code: number): void } = { host: "h", stop() {} };`,
      options: { closedTypes: "always" },
    },
  },

  reported: {
    "a service": {
      code: `
        ${SERVICE}
        const users: Service<number> = { get: (id: string) => id.length, byName: (name: string) => name.length };
        users.byName("a");
        // rejects: users.byName();`,
      errors: [{ messageId: "hidesMembers", at: "Service<number>" }],
      mentions: ["`Service<number>` hides the signature of `byName`. Check it with `satisfies` instead."],
      fix: moves("Service<number>", "name.length }"),
    },
    "a signature by inheritance, from another file": {
      code: `
        import type { Limits } from "./limits";
        export const limits: Limits = { up: 1 };`,
      files: {
        "limits.ts": `interface Open<V> { [name: string]: V } export interface Limits extends Open<number> {}`,
        "use.ts": `
          import { limits } from "./main";
          export const sameUp = limits.up;`,
      },
      errors: ["hidesMembers"],
      fix: moves("Limits", "{ up: 1 }"),
    },
    "a template key": {
      code: "const on: { [name: `on${string}`]: () => void } = { onClick() {} };\n// rejects: on.onClack();",
      errors: ["hidesMembers"],
      fix: moves("{ [name: `on${string}`]: () => void }", "onClick() {} }"),
    },
    object: {
      code: `const point: object = { x: 1 };\n// accepts: point.x.toFixed();`,
      errors: ["hidesMembers"],
      fix: moves("object", "{ x: 1 }"),
    },
    "a frozen literal": {
      code: `const ports: Readonly<${PORTS}> = Object.freeze({ web: 80 });\n// rejects: ports.web = 80;`,
      errors: ["hidesMembers"],
      fix: moves(`Readonly<${PORTS}>`, "{ web: 80 })"),
    },
    "a conditional": {
      code: `declare const tls: boolean; const ports: ${PORTS} = tls ? { web: 443 } : { web: 80 };`,
      errors: ["hidesMembers"],
      fix: [
        [`: ${PORTS} = tls ? { web: 443 } : { web: 80 }`, ` = (tls ? { web: 443 } : { web: 80 }) satisfies ${PORTS}`],
      ],
    },
    "a readonly list inside": {
      code: `const tags: Record<string, readonly string[]> = { all: ["a"] };\n// rejects: tags.all.push("a");`,
      errors: ["hidesMembers"],
      fix: [
        [": Record<string, readonly string[]> =", " ="],
        ['["a"] }', '["a"] } as const satisfies Record<string, readonly string[]>'],
      ],
    },
    "a literal that already has the check": {
      code: `const ports: ${PORTS} = { web: 80 } satisfies ${PORTS};`,
      errors: ["hidesMembers"],
      fix: [[`: ${PORTS} =`, " ="]],
    },
    "a private field of a published class": {
      code: `export class Fan { #speeds: ${PORTS} = { low: 1 }; slowest(): number { return this.#speeds.low; } }`,
      compiler: { declaration: true },
      errors: ["hidesMembers"],
      fix: moves(PORTS, "{ low: 1 }"),
    },
    "a lookup by keyof, which the precise type makes checked": {
      code: `
        const ports: ${PORTS} = { web: 80, mail: 25 };
        export const at = (name: keyof typeof ports) => ports[name];
        // rejects: at("ftp");`,
      errors: ["hidesMembers"],
      fix: moves(PORTS, "mail: 25 }"),
    },
    "an object that is passed on and only read": {
      code: `
        const total = (table: ${PORTS}) => Object.keys(table).map((key) => table[key]);
        const ports: ${PORTS} = { web: 80 };
        export const sameTotal = total(ports);`,
      errors: ["hidesMembers"],
      fix: [[`ports: ${PORTS} = { web: 80 }`, `ports = { web: 80 } satisfies ${PORTS}`]],
    },
    "comments around the annotation, CRLF and no semicolons": {
      code: `const ports /* a */: // b\r\n  ${PORTS} /* c */ = { web: 80 } // d\r\nports.web\r\n`,
      errors: ["hidesMembers"],
      fix: [
        [`: // b\r\n  ${PORTS}`, " // b\r\n "],
        ["80 }", `80 } satisfies ${PORTS}`],
      ],
    },
    "a file with a shebang": {
      code: `#!/usr/bin/env node\nconst ports: ${PORTS} = { web: 80 };`,
      errors: ["hidesMembers"],
      fix: moves(PORTS, "80 }"),
    },
    "a fix beside an error that was there": {
      code: `const ports: ${PORTS} = { web: 80 };\nexport const label: string = ports.web;`,
      errors: ["hidesMembers"],
      errorsLeft: 1,
      fix: moves(PORTS, "80 }"),
    },
    "one declaration inside another": {
      code: `const jobs: Record<string, () => number> = { run() { const ports: ${PORTS} = { web: 80 }; return ports.web; } };`,
      errors: ["hidesMembers", "hidesMembers"],
      passes: [moves("Record<string, () => number>", "ports.web; } }"), moves(PORTS, "80 }")],
    },
    "two fixes of which only one may land": {
      code: `
        const a: ${PORTS} = { x: 1 };
        const b: ${PORTS} = { y: 1 };
        declare function compare<T>(left: T, right: T): void;
        compare(a, b);`,
      errors: [
        "hidesMembers",
        {
          messageId: "hidesMembers",
          suggestions: { check: [[`b: ${PORTS} = { y: 1 }`, `b = { y: 1 } satisfies ${PORTS}`]] },
        },
      ],
      mentions: ["safe alone, but not together with another pending fix"],
      fix: moves(PORTS, "{ x: 1 }"),
    },
    "a fix that is safe only after another": {
      code: `
        const a: ${PORTS} = { x: 1 };
        const b: ${PORTS} = { x: 2 };
        export const check = (take: (value: typeof a) => void) => take(b);`,
      errors: [{ messageId: "hidesMembers", at: ["b: ", PORTS] }],
      passes: [[[`b: ${PORTS} = { x: 2 }`, `b = { x: 2 } satisfies ${PORTS}`]], moves(PORTS, "{ x: 1 }")],
    },

    "a non-null assertion on a closed type": {
      code: `const server: { db: { port?: number } } = { db: { port: 80 } }; server.db.port!.toFixed();`,
      errors: ["forcesWorkaround"],
      mentions: ["the code needs `server.db.port!`"],
      fix: moves("{ db: { port?: number } }", "80 } }"),
    },
    "a non-null assertion on a destructured member": {
      code: `const server: { port?: number } = { port: 80 }; const { port } = server; port!.toFixed();`,
      errors: ["forcesWorkaround"],
      fix: moves("{ port?: number }", "80 }"),
    },
    "a prototype that is mixed into another object": {
      code: `
        const proto: Record<string, unknown> = { show: () => 1 };
        export const error = Object.assign(new Error(), proto, { show: () => "" });`,
      errors: ["hidesMembers"],
      fix: moves("Record<string, unknown>", "=> 1 }"),
    },
    "a prototype whose methods declare their own this": {
      code: `export const proto: Record<string, unknown> = { at(this: ${PORTS}, key: string) { return this[key]; }, none: (value: never) => value };`,
      errors: ["hidesMembers"],
      fix: moves("Record<string, unknown>", "=> value }"),
    },
    "an optional call on a closed type": {
      code: `const hooks: { stop?(): void } = { stop() {} }; hooks.stop?.();`,
      errors: ["forcesWorkaround"],
      fix: moves("{ stop?(): void }", "stop() {} }"),
    },
    "a cast on a closed type, in another file": {
      code: `export const theme: Record<"ink", string | number[]> = { ink: "#000" };`,
      files: { "use.ts": `import { theme } from "./main"; export const sameInk = (theme.ink as string).trim();` },
      errors: ["forcesWorkaround"],
      fix: moves(`Record<"ink", string | number[]>`, `"#000" }`),
    },
    "closedTypes: always": {
      code: `const server: { host: string; port?: number } = { host: "h", port: 80 };`,
      options: { closedTypes: "always" },
      errors: ["widensMembers"],
      mentions: ["widens `port`."],
      fix: moves("{ host: string; port?: number }", "80 }"),
    },

    "a wrong call in another file": {
      code: `${SERVICE}\nexport const users: Service<number> = { get: () => 1, byName: (name: string) => name.length };`,
      files: { "app/use.ts": `import { users } from "../main";\nconst { byName } = users;\nbyName(7);` },
      errors: [{ messageId: "hidesBug", suggestions: { check: moves("Service<number>", "name.length }") } }],
      mentions: ["hides a bug at `byName`", "Argument of type 'number' is not assignable", "(app/use.ts:3)"],
      exposes: true,
    },
    "a misspelt key further in, on an object that is passed on": {
      code: `
        declare function load(texts: object): void;
        const texts: Record<string, Record<string, string>> = { en: { hello: "Hello" } };
        load(texts);
        texts.en.helo.trim();`,
      errors: [
        {
          messageId: "hidesBug",
          suggestions: { check: moves("Record<string, Record<string, string>>", `"Hello" } }`) },
        },
      ],
      mentions: ["`texts.en.helo`"],
      exposes: true,
    },
    "a wrong call through another object": {
      code: `${SERVICE}\nconst users: Service<number> = { get: () => 1, byName: (name: string) => name.length };\n({ users }).users.byName();`,
      errors: [{ messageId: "hidesBug", suggestions: { check: moves("Service<number>", "name.length }") } }],
      exposes: true,
    },
    "a misspelt key": {
      code: `const ports: ${PORTS} = { mail: 25 };\nif (ports.mial) throw new Error();`,
      errors: [{ messageId: "hidesBug", suggestions: { check: moves(PORTS, "25 }") } }],
      mentions: ["`ports.mial`", "(main.ts:2)"],
      exposes: true,
    },
    "a wrong call in a real dictionary": {
      code: `
        const jobs: Record<string, (...args: any[]) => void> = { mail: (to: string) => void to };
        export const run = (name: string) => jobs[name]();
        jobs.mail("a", "b");`,
      errors: [{ messageId: "hidesBug", suggestions: {} }],
      mentions: ["Expected 1 arguments, but got 2"],
    },

    ...Object.fromEntries(
      Object.entries({
        declaration: { compiler: { declaration: true } },
        "exports in package.json": { files: { "package.json": { exports: "./main.js" } } },
        "a .ts main": { files: { "package.json": { main: "main.ts" } } },
        "fixExports: false": { options: { fixExports: false } },
      }).map(([name, project]) => [
        `an export with ${name}`,
        {
          ...project,
          code: `export const ports: ${PORTS} = { web: 80 };`,
          errors: [{ messageId: "hidesMembers", suggestions: { check: moves(PORTS, "80 }") } }],
          mentions: ["No autofix: it changes an export"],
        },
      ]),
    ),
    "a private object whose type reaches an export of a published package": {
      code: `const ports: ${PORTS} = { web: 80 }; export const getPorts = () => ports;`,
      files: { "package.json": { types: "main.d.ts" } },
      errors: [{ messageId: "hidesMembers", suggestions: { check: moves(PORTS, "80 }") } }],
    },
    "a private object whose members alone reach an export": {
      code: `const ports: ${PORTS} = { web: 80 }; export const sameWeb = ports.web;`,
      compiler: { declaration: true },
      errors: ["hidesMembers"],
      fix: moves(PORTS, "80 }"),
    },
    "a published export under fixExports: true": {
      code: `export const ports: ${PORTS} = { web: 80 };`,
      compiler: { declaration: true },
      options: { fixExports: true },
      errors: ["hidesMembers"],
      fix: moves(PORTS, "80 }"),
    },
  },
});
