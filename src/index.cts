// The entry point for `require`. It exists for its types: Node loads the one ES module either way.
import type { Plugin } from "./plugin-type.cjs";

// eslint-disable-next-line @typescript-eslint/no-require-imports -- this file is CommonJS
export = require("./index.js") as Plugin;
