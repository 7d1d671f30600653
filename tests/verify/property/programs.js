// Generates small programs: declarations that the rules look at, and uses of them, spread over a few files.
import fc from "fast-check";

const PRELUDE = `
declare global {
  type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
  const key: string, flag: boolean;
  function log(fields: Record<string, unknown>): void;
  function save(value: Json): void;
  function fill(target: Record<string, any>): void;
  function weak(options: { other?: string }): void;
  function same<T>(left: T, right: T): T;
  function store<S>(state: S): { get(): S; set(next: S): void };
  function kindOf(value: Record<string, unknown>): "record";
  function kindOf(value: unknown): "other";
}
export {};
`;

/** A member's declared type, values of it, and something to do with it. */
const MEMBERS = [
  ["number", ["1", "Date.now()"], ".toFixed()"],
  ["boolean", ["true", "flag"], " === false"],
  ["string | null", [`"a"`, "null"], "?.length"],
  [`"on" | "off"`, [`"on"`], ` === "off"`],
  ["unknown", ["1", `JSON.parse("1")`, "[]", "{ deep: 1 }"], " as string"],
  ["any", ["1", "() => 1"], ".anything"],
  ["string[]", ["[]", `["a"]`], `.push("b")`],
  ["readonly number[]", ["[1]"], ".includes(2)"],
  ["[number, string?]", ["[1]"], "[1]"],
  ["Map<string, number>", ["new Map()", `new Map([["a", 1]])`], `.get("a")`],
  ["{ size?: number; readonly tag: string }", [`{ tag: "a" }`, `{ tag: "a", size: 1 }`], ".size"],
  ["(text: string) => unknown", ["() => 1", "(text) => text.length", "(text) => JSON.parse(text)"], `("a")`],
  ["(...args: any[]) => number", ["(count: number) => count", "() => { throw 1; }"], "(1)"],
];

const WIDE_TYPES = [
  (value) => `Record<string, ${value}>`,
  (value) => `Readonly<Record<string, ${value}>>`,
  (value) => `{ [name: string]: ${value} }`,
  (value) => `Partial<Record<"a" | "b" | "c", ${value}>>`,
  (value) => `{ readonly a: ${value}; [name: string]: ${value} }`,
];

/** Each declares `name` as a value with a member `a`. */
const DECLARATIONS = [
  ({ name, wide, literal }) => `const ${name}: ${wide} = ${literal};`,
  ({ name, wide, literal }) => `let ${name}: ${wide} = flag ? ${literal} : ${literal};`,
  ({ name, wide, literal }) => `const ${name}: ${wide} = /* kept */ Object.freeze(${literal});`,
  ({ name, wide, literal }) => `const ${name} = ${literal} as ${wide};`,
  ({ name, wide, literal }) => `const ${name} = <${wide}>${literal};`,
  ({ name, wide, literal }) =>
    `class Holder${name} { static field: ${wide} = ${literal}; }\nconst ${name} = Holder${name}.field;`,
  ({ name, type, literal }) =>
    `interface Shape${name} { a: ${type}; b?: ${type} }\nconst ${name} = ((): Shape${name} => (${literal}))();`,
  ({ name, type }) =>
    `interface Base${name} { readonly a: ${type} }\ninterface Shape${name} extends Base${name} { b: number }\ndeclare const ${name}: Shape${name};`,
  ({ name, type }) =>
    `interface Shape${name} extends Record<string, unknown> { a: ${type} }\ndeclare const ${name}: Shape${name};`,
  ({ name, type }) =>
    `interface Shape${name} { a: ${type}; [name: string]: any }\ndeclare const ${name}: Shape${name};`,
  ({ name, type, value }) =>
    `interface Open${name} { [name: string]: ${type} }\nclass Shape${name} implements Open${name} {\n  [name: string]: ${type};\n  a: ${type} = ${value};\n}\nconst ${name} = new Shape${name}();`,
];

/** Each is an expression. Later uses may take its result in the place of a declared value. */
const USES = [
  ({ name }) => `${name}.a`,
  ({ name, action }) => `${name}.a${action}`,
  ({ name }) => `${name}.a!`,
  ({ name }) => `${name}[key]`,
  ({ name }) => `${name}.missing`,
  ({ name, value }) => `(${name}.a = ${value})`,
  ({ name }) => `delete ${name}.a`,
  ({ name }) => `[${name}][0]!`,
  ({ name }) => `({ inner: ${name} }).inner`,
  ({ name }) => `({ ...${name} })`,
  ({ name }) => `(() => ${name})()`,
  ({ name }) => `Object.values(${name})`,
  ({ name }) => `log(${name})`,
  ({ name }) => `log(${name} as unknown as Record<string, unknown>)`,
  ({ name }) => `save(${name})`,
  ({ name }) => `fill(${name})`,
  ({ name }) => `weak(${name})`,
  ({ name }) => `kindOf(${name})`,
  ({ name }) => `store(${name}).get()`,
  ({ name }) => `key as keyof typeof ${name}`,
  ({ name, other }) => `same(${name}, ${other})`,
  ({ name, other }) => `(flag ? ${name} : ${other})`,
  ({ name, other }) => `store(${name}).set(${other})`,
];

const FILES = ["alpha", "beta", "gamma"];
const pick = (options, index) => options[index % options.length];
const choices = (count) => fc.array(fc.nat(1000), { minLength: count, maxLength: count });

export const programs = fc
  .record({
    declarations: fc.array(choices(6), { minLength: 1, maxLength: 4 }),
    uses: fc.array(choices(4), { maxLength: 6 }),
    compiler: fc.constantFrom(
      {},
      {},
      { noImplicitAny: false },
      { strict: false },
      { noUncheckedIndexedAccess: true },
      { declaration: true },
      { noUnusedLocals: true },
    ),
  })
  .map(({ declarations, uses, compiler }) => {
    const lines = Object.fromEntries(FILES.map((file) => [file, []]));
    const values = [];
    const add = (file, text, value, needs = []) => {
      const imports = needs
        .filter((need) => need.file !== file)
        .map((need) => `import { ${need.name} } from "./${need.file}";`);
      lines[file] = [...new Set([...imports, ...lines[file]]), text, `export { ${value.name} };`];
      values.push({ ...value, file });
    };
    for (const [index, [file, form, member, wide, first, second]] of declarations.entries()) {
      const [type, options, action] = pick(MEMBERS, member);
      const value = { name: `value${index}`, type, action, value: pick(options, first) };
      const literal = `{ a: ${value.value}${second % 2 ? `, b: ${pick(options, second >> 1)}` : ""} }`;
      add(
        pick(FILES, file),
        pick(DECLARATIONS, form)({ ...value, literal, wide: pick(WIDE_TYPES, wide)(type) }),
        value,
      );
    }
    for (const [index, [file, form, first, second]] of uses.entries()) {
      const [used, other] = [pick(values, first), pick(values, second)];
      const expression = pick(USES, form)({ ...used, other: other.name });
      const needs = [used, other].filter(({ name }) => expression.includes(name));
      add(pick(FILES, file), `const use${index} = ${expression};`, { ...used, name: `use${index}` }, needs);
    }
    const files = Object.fromEntries(FILES.map((file) => [`${file}.ts`, `${lines[file].join("\n")}\nexport {};\n`]));
    return { files: { ...files, "prelude.ts": PRELUDE }, compiler, probes: writeProbes(values) };
  });

/** A file of lines that the compiler may reject. What it rejects before the fix, it must reject after. */
function writeProbes(values) {
  const imports = values.map(({ name, file }) => `import { ${name} } from "./${file}";`);
  const probes = values.flatMap(({ name }) => [
    `${name}.a = null!;`,
    `${name}.a!.tag = null!;`,
    `${name}.a!.push(null!);`,
    `${name}.a!.nonsense;`,
    `${name}.a!.get(1);`,
    `${name}.a!("a").nonsense;`,
    `${name}.a satisfies symbol;`,
    `${name} satisfies symbol;`,
  ]);
  return [...imports, ...probes.map((probe) => `void (() => { ${probe} });`)].join("\n");
}
