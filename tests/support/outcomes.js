// What became of the objects that a test of the proof offers.
import parser from "@typescript-eslint/parser";
import { createESLint, enable } from "./lint.js";

/** "fix", "silent", or the reason why the report has no autofix. */
export function getOutcome(message) {
  return message?.fix ? "fix" : (message?.message.split("No autofix: ")[1] ?? "silent");
}

/** The reports of `no-widening-annotation` in one file: on its saved text or on `text`, and under the tsconfig `project`. */
export async function lintAnnotations(folder, file, { options = true, text, project, maxProofFiles } = {}) {
  const parserOptions = { projectService: false, project, tsconfigRootDir: folder };
  const eslint = createESLint(folder, {
    files: ["**/*.{ts,tsx}"],
    settings: { "interface-conformance": { maxProofFiles } },
    ...enable({ "no-widening-annotation": options }),
    ...(project && { languageOptions: { parser, parserOptions } }),
  });
  const [{ messages }] = await (text ? eslint.lintText(text, { filePath: file }) : eslint.lintFiles(file));
  return messages;
}

/** The outcomes for the first two lines, where such a test has its tricky object and a harmless one. */
export async function judge(folder, file, given) {
  const messages = await lintAnnotations(folder, file, given);
  return [1, 2].map((line) => getOutcome(messages.find((message) => message.line === line)));
}
