// By default an open type is reported only where existing code gains a check.
import { testRule } from "../../support/rule-tester.js";

const OPEN = "Record<string, number>";
const PORTS = `const ports: ${OPEN} = { web: 80, mail: 25 };`;
const mapValues = (cases, map) => Object.fromEntries(Object.entries(cases).map(([name, each]) => [name, map(each)]));

testRule("no-widening-annotation", {
  options: { openTypes: "used" },
  silent: {
    ...mapValues(
      {
        "no use": `export { ports };`,
        "a listing": `for (const [name, port] of Object.entries(ports)) name.repeat(port);`,
        "a spread that nothing reads": `export const all = { ...ports, ssh: 22 }; all.ssh.toFixed();`,
        "an argument": `declare function open(all: ${OPEN}): void; open(ports);`,
        "a callee that reads it under its own type": `const open = (all: ${OPEN}) => all.web; open(ports);`,
        "a write alone": `ports.web = 8080;`,
        "a matcher": `declare function expect<T>(value: T): { toEqual<E>(other: E): void; value: T }; expect(ports).toEqual({});`,
        "a comparison of two values": `declare function same<T>(left: T, right: T): void; same(ports, ports);`,
        "a generic function that takes the values": `declare function values<T>(all: T): T[keyof T][]; values(ports).join();`,
        "a generic copy that nothing reads": `declare function wrap<T>(all: T): { [K in keyof T]: T[K][] }; export const lists = wrap(ports);`,
        "a holder of which another member is read": `const server = { ports, host: "a" }; server.host.trim();`,
      },
      (use) => `${PORTS} ${use}`,
    ),
    "functions whose calls the type checks": `
      export const formats: Record<string, (value: number) => string | undefined> = { none: () => "-" };`,
    "a function in a fixture that is only handed on": `
      declare function render(props: Record<string, unknown>): void;
      const props: Record<string, unknown> = { size: 1, onClick: (times: number) => times };
      render(props);`,
    "a nested dictionary that goes to generic code": `
      interface Request { headers: Record<string, string> } declare function send<R extends Request>(request: R): void;
      const request: Request = { headers: { accept: "*" } }; send(request);`,
  },

  reported: {
    ...mapValues(
      {
        "a read": `ports.web.toFixed();\n// rejects: ports.wbe;`,
        "a binding": `export const { web } = ports;`,
        "a count": `ports.web += 1;`,
        "a key type": `export type Name = keyof typeof ports;`,
        "a read through a holder": `const server = { ports }; server.ports.web.toFixed();`,
        "a read of a spread copy": `const all = { ...ports }; all.web.toFixed();`,
        "a read of a function's result": `const getPorts = () => ports; getPorts().web.toFixed();`,
        "a read of a generic function's result": `declare function frozen<T>(all: T): Readonly<T>; frozen(ports).web.toFixed();`,
        "a key that a generic function takes": `function pick<T, K extends keyof T>(all: T, key: K) { return all[key]; } pick(ports, "web");`,
        "keys that a generic type takes": `
          interface Reader<T> { read(key: keyof T): void } declare function open<T>(all: T): Reader<T>; export const isOpen = Boolean(open(ports));`,
        "keys that a type parameter takes": `declare function open<K extends string>(all: Record<K, number>, first: K): void; open(ports, "web");`,
      },
      (use) => ({
        code: `${PORTS}\n${use}`,
        errors: ["hidesMembers"],
        fix: [
          [`: ${OPEN} =`, " ="],
          ["25 }", `25 } satisfies ${OPEN}`],
        ],
      }),
    ),
    "a read through a generated global": {
      code: `export ${PORTS}`,
      files: {
        "imports.d.ts": `export {}; declare global { const ports: (typeof import("./main"))["ports"]; }`,
        "use.ts": `export const port = ports.mial;`,
      },
      errors: [
        {
          messageId: "hidesBug",
          suggestions: {
            check: [
              [`: ${OPEN} =`, " ="],
              ["25 }", `25 } satisfies ${OPEN}`],
            ],
          },
        },
      ],
      mentions: ["`ports.mial`"],
      exposes: true,
    },
    "a function whose calls the type does not check": {
      code: `declare function mount(service: object): void;\nconst users: Record<string, (...args: any[]) => void> = { drop: (id: string) => void id };\nmount(users);`,
      errors: ["hidesMembers"],
      fix: [
        [": Record<string, (...args: any[]) => void> =", " ="],
        ["void id }", "void id } satisfies Record<string, (...args: any[]) => void>"],
      ],
    },
  },
});
