// Runs `--fix` beside typescript-eslint's strictest presets, which nearly every user has some part of.
import tseslint from "typescript-eslint";
import { createESLint } from "./lint.js";
import { readFiles, writeFiles } from "./project.js";
import { compile, findAddedErrors } from "./promise.js";

const rules = Object.assign(
  {},
  ...[...tseslint.configs.strictTypeChecked, ...tseslint.configs.stylisticTypeChecked].map((config) => config.rules),
);
const hasFix = ([name]) => tseslint.plugin.rules[name.split("/")[1]]?.meta.fixable ?? name === "prefer-const";
const THEIRS = {
  plugins: { "@typescript-eslint": tseslint.plugin },
  linterOptions: { reportUnusedDisableDirectives: "off" },
  rules: Object.fromEntries(Object.entries(rules).filter(hasFix)),
};

/** The errors that our fixes add to those of their fixes alone, and whether a second run changes the file. */
export async function findFaultsBesidePresets(folder, filename, ours) {
  const fix = async (configs) => {
    const [{ output }] = await createESLint(folder, configs, { fix: true }).lintFiles([filename]);
    return { [filename]: output ?? readFiles(folder, [filename])[filename] };
  };
  const original = compile(folder);
  const alone = compile(folder, await fix([THEIRS]));
  const together = await fix([THEIRS, ours]);
  writeFiles(folder, together);
  const faults = findAddedErrors({ errors: [...original.errors, ...alone.errors] }, compile(folder));
  const again = await fix([THEIRS, ours]);
  return again[filename] === together[filename] ? faults : [...faults, `a second run writes:\n${again[filename]}`];
}
