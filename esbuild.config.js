// Builds dist: one CommonJS bundle, which loads faster than its modules would, and an ES module that hands it on.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";

/** Left to itself, esbuild copies the compiler's thousands of exports once for each module that imports it. */
const shareCompiler = {
  name: "share-compiler",
  setup(bundler) {
    bundler.onResolve({ filter: /^typescript$/, namespace: "file" }, () => ({ path: "compiler", namespace: "shared" }));
    bundler.onLoad({ filter: /^/, namespace: "shared" }, () => ({ contents: `export default require("typescript");` }));
  },
};

fs.rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "--emitDeclarationOnly"], { stdio: "inherit" });
await build({
  entryPoints: ["src/index.cts"],
  outfile: "dist/src/index.cjs",
  bundle: true,
  packages: "external",
  platform: "node",
  target: "node20",
  external: ["typescript"],
  plugins: [shareCompiler],
  define: { "import.meta.url": "__filename" },
});
fs.writeFileSync(
  "dist/src/index.js",
  `import plugin from "./index.cjs";\n\nexport default plugin;\nexport { plugin as "module.exports" };\n`,
);
