// RuleTester, with a project of its own for each case, and every fixed output held to the promise, also beside other presets.
import { RuleTester } from "@typescript-eslint/rule-tester";
import path from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { enable, languageOptions, lintProject, plugin, withEveryObject } from "./lint.js";
import { findFaultsBesidePresets } from "./other-presets.js";
import { createFolder, createProject, dedent, removeFolder } from "./project.js";
import { compile, findAddedErrors, findBrokenPromises } from "./promise.js";

Object.assign(RuleTester, { afterAll, describe, it });

function edit(text, replacements) {
  return replacements.reduce((edited, [from, to]) => {
    if (!edited.includes(from)) throw new Error(`The test's code does not hold ${JSON.stringify(from)}.`);
    return edited.replace(from, () => to);
  }, text);
}

/**
 * `options` are for all cases. `silent` and `reported` map titles to cases. A case is its code, or an object:
 *
 * - `code`, `filename`, `files`, `compiler`, `options`: the linted file, the rest of its project, the rule's options.
 * - `errors`: a message id for each report, or `{ messageId, at, suggestions }`. `at` is the text under the squiggle;
 *   `suggestions` maps message ids to replacements.
 * - `fix`: the `[from, to]` replacements that `--fix` makes; `passes` lists them pass by pass.
 * - `mentions`: texts that the messages hold. `errorsLeft`: how many compiler errors stay after the fix.
 * - `exposes`: its suggestions are meant to bring up a compiler error.
 */
export function testRule(ruleName, { silent = {}, reported = {}, options: shared }) {
  const parent = createFolder();
  afterAll(() => removeFolder(parent));

  const prepare = ([name, given]) => {
    const test = typeof given === "string" ? { code: given } : given;
    const { filename = "main.ts", compiler, options } = test;
    const code = dedent(test.code);
    const others = Object.entries(test.files ?? {}).map(([file, text]) => [
      file,
      typeof text === "string" ? dedent(text) : text,
    ]);
    const folder = createProject(parent, { [filename]: code, ...Object.fromEntries(others) }, compiler);
    const own = typeof options === "function" ? options(folder) : options;
    const resolved = withEveryObject(ruleName, shared ? { ...shared, ...own } : own);
    const item = { name, code, filename: path.join(folder, filename), options: resolved ? [resolved] : [] };
    return { ...test, name, code, filename, folder, options: resolved, item };
  };
  const invalid = Object.entries(reported)
    .map(prepare)
    .map((test) => {
      const outputs = [];
      for (const pass of test.passes ?? (test.fix ? [test.fix] : []))
        outputs.push(edit(outputs.at(-1) ?? test.code, pass));
      return { ...test, outputs, errors: test.errors.map((error) => describeError(test.code, error)) };
    });

  new RuleTester({ languageOptions }).run(ruleName, plugin.rules[ruleName], {
    valid: Object.entries(silent).map((entry) => prepare(entry).item),
    invalid: invalid.map(({ item, errors, outputs }) => ({
      ...item,
      errors,
      output: outputs.length > 1 ? outputs : (outputs[0] ?? null),
    })),
  });

  const isCheckedFurther = ({ outputs, mentions, errors }) =>
    outputs.length > 0 || mentions || errors.some(({ suggestions }) => suggestions);
  describe.each(invalid.filter(isCheckedFurther))("$name", (test) => {
    const { folder, filename, code, options, outputs, mentions, errorsLeft = 0 } = test;
    if (outputs.length > 0) {
      it("keeps the promise", () => {
        const after = { [filename]: outputs.at(-1) };
        const allowed = { addsCode: options?.fixStyle === "helper", changesExports: options?.fixExports === true };
        expect(findBrokenPromises(folder, { [filename]: code }, after, allowed)).toEqual([]);
        expect(compile(folder, after).errors).toHaveLength(errorsLeft);
      });
      it("compiles and settles beside typescript-eslint's presets", async () => {
        const copy = prepare([test.name, reported[test.name]]);
        const ours = enable({ [ruleName]: copy.options ?? true });
        expect(await findFaultsBesidePresets(copy.folder, filename, ours)).toEqual([]);
      });
    }
    const suggested = test.errors.flatMap(({ suggestions = [] }) => suggestions);
    if (suggested.length > 0) {
      it(test.exposes ? "suggests what exposes the error" : "suggests what compiles", () => {
        const added = suggested.flatMap(({ output }) =>
          findAddedErrors(compile(folder), compile(folder, { [filename]: output })),
        );
        if (test.exposes) expect(added).not.toEqual([]);
        else expect(added).toEqual([]);
      });
    }
    if (mentions) {
      it("says what is wrong", async () => {
        const messages = await lintProject(folder, enable({ [ruleName]: options ?? true }), { patterns: [filename] });
        for (const text of mentions) expect(messages.map(({ message }) => message).join("\n")).toContain(text);
      });
    }
  });
}

function describeError(code, error) {
  const { at, suggestions, ...rest } = typeof error === "string" ? { messageId: error } : error;
  if (suggestions) {
    rest.suggestions = Object.entries(suggestions).map(([messageId, replacements]) => ({
      messageId,
      output: edit(code, replacements),
    }));
  }
  if (at === undefined) return rest;
  const [before, text = before] = Array.isArray(at) ? at : ["", at];
  const lines = code.slice(0, code.indexOf(before + text) + before.length).split("\n");
  const column = lines.at(-1).length + 1;
  return { ...rest, line: lines.length, endLine: lines.length, column, endColumn: column + text.length };
}
