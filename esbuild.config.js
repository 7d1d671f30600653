// Builds dist: the entry point, the rules as one bundle that takes the compiler as an argument, and a compiler to fall back on.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const load = createRequire(import.meta.url);

/** Their own imports of `typescript` must get the compiler that the rules get, and their peer ranges may leave out 7. */
const BUNDLED = ["ts-api-utils", "@typescript-eslint/utils"];

const takeCompiler = {
  name: "take-compiler",
  setup(bundler) {
    bundler.onResolve({ filter: /^typescript$/ }, () => ({ path: "compiler", namespace: "argument" }));
    bundler.onLoad({ filter: /^/, namespace: "argument" }, () => ({ contents: "export default __compiler;" }));
  },
};

/** Each export of the compiler is a getter, and its enums are hash tables. The walks of the rules read them for every node. */
function hoistCompilerMembers(fileName) {
  const constants = new Map();
  const code = fs
    .readFileSync(fileName, "utf8")
    .replace(/\bcompiler_default\.([A-Z]\w*\.[A-Z]\w*|\w+)/g, (_, member) => {
      const name = `ts$${member.replace(".", "$")}`;
      constants.set(name, `const ${name} = __compiler.${member.replace(".", "?.")};`);
      return name;
    });
  if (constants.size === 0) throw new Error(`${fileName} has another name for the compiler.`);
  fs.writeFileSync(
    fileName,
    code.replace('"use strict";', (directive) => [directive, ...constants.values()].join("\n")),
  );
}

const common = { bundle: true, platform: "node", target: "node20", define: { "import.meta.url": "__filename" } };

fs.rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [load.resolve("typescript/bin/tsc"), "--emitDeclarationOnly"], { stdio: "inherit" });
await build({
  ...common,
  entryPoints: ["src/plugin.ts"],
  outfile: "dist/src/plugin.cjs",
  external: Object.keys(load("./package.json").dependencies),
  plugins: [takeCompiler],
  banner: { js: "module.exports = (__compiler) => ((module) => {" },
  footer: { js: "return module.exports.createPlugin(); })({ exports: {} });" },
});
hoistCompilerMembers("dist/src/plugin.cjs");
await build({ ...common, entryPoints: ["src/index.cts"], outfile: "dist/src/index.cjs", external: ["./plugin.cjs"] });
fs.writeFileSync(
  "dist/src/index.js",
  `import plugin from "./index.cjs";\n\nexport default plugin;\nexport { plugin as "module.exports" };\n`,
);

const compiler = path.dirname(load.resolve("typescript/package.json"));
const library = fs
  .readdirSync(path.join(compiler, "lib"))
  .filter((name) => /^(?:typescript\.js|lib\..*d\.ts)$/.test(name));
for (const name of ["LICENSE.txt", "ThirdPartyNoticeText.txt", ...library.map((each) => `lib/${each}`)])
  fs.cpSync(path.join(compiler, name), path.join("dist/typescript", name));
fs.writeFileSync("dist/typescript/package.json", JSON.stringify({ type: "commonjs" }));

for (const name of BUNDLED) {
  const folder = path.join("node_modules", name);
  const licence = fs.readdirSync(folder).find((each) => each.startsWith("LICENSE"));
  fs.cpSync(path.join(folder, licence), `dist/licenses/${name.replace("/", "-")}.txt`);
}

const { configs } = load("./dist/src/index.cjs");
for (const preset of ["recommended", "strict"]) {
  const config = { jsPlugins: ["../src/index.js"], rules: configs[preset].rules };
  fs.mkdirSync("dist/oxlint", { recursive: true });
  fs.writeFileSync(`dist/oxlint/${preset}.json`, `${JSON.stringify(config, undefined, 2)}\n`);
}
