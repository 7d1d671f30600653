// The entry point of the build. It is CommonJS: Yarn's Plug'n'Play cannot `require` an ES module.
/* eslint-disable @typescript-eslint/no-require-imports -- this file is CommonJS */
import type * as Loader from "./loader.js" with { "resolution-mode": "import" };

const { loadPlugin } = require("./loader.js") as typeof Loader;

// The build makes this file of plugin.ts.
export = loadPlugin(require("./plugin.cjs") as Loader.PluginFactory);
