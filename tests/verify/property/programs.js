// Generates small programs: objects that the rules look at, carried from name to name and file to file, and then used.
import fc from "fast-check";
import {
  CARRIERS,
  CHECKS,
  DECLARATIONS,
  KEY_CARRIERS,
  LINKS,
  MEMBER_USES,
  MEMBERS,
  OBJECT_USES,
  PRELUDE,
  useInMarkup,
  WIDE_TYPES,
} from "./constructs.js";

const MODULES = ["alpha", "beta", "gamma"];
const pick = (options, index) => options[index % options.length];
const choices = (count) => fc.array(fc.noBias(fc.nat(9999)), { minLength: count, maxLength: count });

const BASE_OPTIONS = {
  lib: ["es5", "es2015.collection", "es2017.object"],
  moduleDetection: "legacy",
  jsx: "react",
  allowUmdGlobalAccess: true,
  paths: { "@/*": ["./*"] },
};
const COMPILERS = [
  {},
  {},
  {},
  { noImplicitAny: false },
  { strict: false },
  { noUncheckedIndexedAccess: true },
  { declaration: true },
  { noUnusedLocals: true },
];

/** Every rule that fixes, under the options that change its fix. */
const RULES = fc.record({
  "no-widening-annotation": fc.constantFrom(true, true, { closedTypes: "always" }, { fixStyle: "helper" }),
  "no-index-signature-mismatch": fc.constantFrom(true, true, { fixAt: "use" }),
  "no-redundant-class-index-signature": fc.constant(true),
  "no-unchecked-assertion": fc.constant(true),
  "no-unsafe-index-signature": fc.constant(true),
  "require-conformance": fc.constant({ contracts: [{ match: "Service$", type: "Record<string, unknown>" }] }),
});

class Writer {
  lines = Object.fromEntries(MODULES.map((name) => [name, []]));
  files = { "prelude.ts": PRELUDE };
  count = 0;

  declare(home, write, fields) {
    const name = `value${(this.count += 1)}`;
    // A script's variable is global, and a module reads it through `globalThis`.
    if (home === "script") {
      this.files[`${name}.ts`] = `${write({ ...fields, name }).replace(`const ${name}:`, `var ${name}:`)}\n`;
      return this.declare(
        "alpha",
        (own) =>
          `const ${own.name} = ${this.files[`${name}.ts`].includes(`var ${name}:`) ? "globalThis." : ""}${name};`,
        fields,
      );
    }
    this.lines[home].push(write({ ...fields, name }), `export { ${name} };`);
    return { ...fields, name, home };
  }

  /** The expression for a value in a module. */
  reach({ name, home }, module, choice) {
    if (module === home) return name;
    const { files, atHome, there, from } = pick(LINKS, choice)({ name, home, id: (this.count += 1) });
    Object.assign(this.files, files);
    if (atHome) this.lines[home].push(atHome);
    if (there) this.lines[module].unshift(there);
    return from;
  }

  /** A value goes only to its own module or a later one, so that no type depends on itself. */
  pickModule(values, choice) {
    return pick(MODULES.slice(Math.max(...values.map(({ home }) => MODULES.indexOf(home)))), choice);
  }

  addObject([file, form, member, wide, first, second]) {
    const [type, options, action] = pick(member % 2 ? MEMBERS : MEMBERS.slice(0, 5), member >> 1);
    const value = pick(options, first);
    const literal = `{ a: ${value}${second % 2 ? `, b: ${pick(options, second >> 1)}` : ""} }`;
    const fields = { kind: "object", type, action, value, literal, wide: pick(WIDE_TYPES, wide)(type) };
    return this.declare(pick([...MODULES, "alpha", "script"], file), pick(DECLARATIONS, form), fields);
  }

  addCheck([file, check, wide, user, link]) {
    const [type, value, write] = pick(CHECKS, check);
    const fields = { literal: `{ a: ${value} }`, wide: pick(WIDE_TYPES, wide)(type) };
    const object = this.declare(pick(MODULES, file), DECLARATIONS[0], fields);
    const module = this.pickModule([object], user);
    const [use, mistake] = write(`${this.reach(object, module, link)}.a!`);
    this.lines[module].push(`void (${use});`, `// rejects: void (${mistake});`);
  }

  carry(source, [file, link, form, turn]) {
    const module = this.pickModule([source], file);
    const from = this.reach(source, module, link);
    if (source.kind === "object" && turn % 5 === 0) {
      return this.declare(module, pick(KEY_CARRIERS, form), {
        kind: "member",
        from,
        type: "string | number",
        action: ` === "z"`,
      });
    }
    if (source.kind === "object" && turn % 5 === 1)
      return this.declare(module, pick(CARRIERS, form), { ...source, from, type: source.wide });
    const member = source.kind === "object" ? `${from}.a!` : from;
    return this.declare(module, pick(CARRIERS, form), { ...source, kind: "member", from: member });
  }

  use(source, other, [file, link, form]) {
    if (source.kind === "object" && form % 23 === 22)
      return Object.assign(this.files, useInMarkup({ ...source, id: (this.count += 1) }));
    const write = pick(source.kind === "object" ? OBJECT_USES : MEMBER_USES, form);
    const isPair = write({ from: "", other: "@" }).includes("@");
    const module = this.pickModule(isPair ? [source, other] : [source], file);
    const expression = write({
      ...source,
      from: this.reach(source, module, link),
      other: isPair && this.reach(other, module, link >> 4),
    });
    return this.lines[module].push(`export const use${(this.count += 1)} = ${expression};`);
  }
}

export const programs = fc
  .record({
    chains: fc.array(
      fc.record({
        object: choices(6),
        steps: fc.array(choices(4), { maxLength: 2 }),
        uses: fc.array(choices(4), { maxLength: 2 }),
      }),
      { minLength: 1, maxLength: 3 },
    ),
    checks: fc.array(choices(5), { maxLength: 1 }),
    compiler: fc.constantFrom(...COMPILERS),
    rules: RULES,
    hasShebang: fc.boolean(),
  })
  .map(({ chains, checks, compiler, rules, hasShebang }) => {
    const writer = new Writer();
    const objects = chains.map(({ object }) => writer.addObject(object));
    for (const [index, { steps, uses }] of chains.entries()) {
      const last = steps.reduce(
        (source, step) =>
          writer.carry({ ...source, type: source.kind === "object" ? objects[index].type : source.type }, step),
        objects[index],
      );
      for (const use of uses) writer.use(last, pick(objects, use[3]), use);
    }
    if (compiler.strict !== false) for (const check of checks) writer.addCheck(check);
    const modules = MODULES.map((name) => [
      `${name}.ts`,
      `${hasShebang ? "#!/usr/bin/env node\n" : ""}${writer.lines[name].join("\n")}\nexport {};\n`,
    ]);
    return {
      files: { ...writer.files, ...Object.fromEntries(modules) },
      compiler: { ...BASE_OPTIONS, ...compiler },
      rules,
    };
  });
