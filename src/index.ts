import { createPlugin } from "./plugin.js";
import type { Plugin } from "./plugin-type.cjs";

const plugin: Plugin = createPlugin();

export default plugin;
