// The entry point of the bundle, which is CommonJS: Yarn's Plug'n'Play cannot `require` an ES module.
import type { Plugin } from "./plugin-type.cjs";

// eslint-disable-next-line @typescript-eslint/no-require-imports -- this file is CommonJS
export = (require("./index.js") as { default: Plugin }).default;
