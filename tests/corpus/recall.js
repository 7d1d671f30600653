// Gives the corpus's plain `const` object literals an open annotation where that still compiles, and counts how many
// `--fix` takes out again.
//
//   npm run corpus:recall -- [--mixed unknown|any] [package…]
//
// A literal of only strings or only numbers gets that value type, and any other gets the one that `--mixed` names.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import ts from "typescript";
import { compile, findAddedErrors, findChangedOutput } from "../support/promise.js";
import { writeFiles } from "../support/project.js";
import { copyPackage, installPackages, LIBRARIES, lintCopy } from "./corpus.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { mixed: { type: "string", default: "unknown" } },
});

const REQUIRED_SHARE = 0.9;
const MARK = "/*annotated*/";
const ANNOTATION_RULE = `{ ...conformance.configs.recommended, rules: { "interface-conformance/no-widening-annotation": "error" } }`;

function findPlainLiterals(folder, { program, sources }) {
  const checker = program.getTypeChecker();
  const found = [];
  const visit = (node) => {
    const isConstant =
      ts.isVariableDeclaration(node) && node.parent.flags & ts.NodeFlags.Const && ts.isIdentifier(node.name);
    if (isConstant && !node.type && node.initializer && ts.isObjectLiteralExpression(node.initializer)) {
      const type = checker.getTypeAtLocation(node.initializer);
      // An empty literal, or one that spreads a dictionary, is a dictionary already.
      if (
        type.flags & ts.TypeFlags.Object &&
        type.getProperties().length > 0 &&
        checker.getIndexInfosOfType(type).length === 0
      ) {
        const values = new Set(
          type
            .getProperties()
            .map((member) => checker.typeToString(checker.getBaseTypeOfLiteralType(checker.getTypeOfSymbol(member)))),
        );
        const [value] = values;
        const isUniform = values.size === 1 && /^(?:string|number)$/.test(value);
        const hasSymbols = type.getProperties().some(({ name }) => name.startsWith("__@"));
        const annotation = `Record<${hasSymbols ? "PropertyKey" : "string"}, ${isUniform ? value : flags.mixed}>`;
        found.push({ file: path.relative(folder, node.getSourceFile().fileName), node, annotation });
      }
    }
    ts.forEachChild(node, visit);
  };
  sources.forEach(visit);
  return found;
}

function annotate(literals) {
  const files = {};
  for (const { file, node, annotation } of literals.toSorted(
    (left, right) => right.node.name.end - left.node.name.end,
  )) {
    const text = files[file] ?? node.getSourceFile().text;
    files[file] = `${text.slice(0, node.name.end)}${MARK}: ${annotation}${text.slice(node.name.end)}`;
  }
  return files;
}

/** Those of `literals` that can be annotated on top of `kept` without a new error in the files `checked`, or in all. */
function keepCompiling(folder, original, literals, kept = [], checked = undefined) {
  if (literals.length === 0) return [];
  const added = findAddedErrors(original, compile(folder, annotate([...kept, ...literals]), checked));
  if (added.length === 0) return literals;
  if (literals.length === 1) return [];
  // To find the culprits it is enough to check the files that failed.
  const failing = [...new Set(added.map((error) => error.split(" ")[0]))];
  const middle = literals.length >> 1;
  const first = keepCompiling(folder, original, literals.slice(0, middle), kept, failing);
  return [...first, ...keepCompiling(folder, original, literals.slice(middle), [...kept, ...first], failing)];
}

const total = { annotated: 0, left: 0 };
for (const entry of installPackages(positionals, LIBRARIES)) {
  const folder = copyPackage(entry, "recall");
  const original = compile(folder);
  const all = findPlainLiterals(folder, original);
  const files = [...new Set(all.map(({ file }) => file))];
  const fitTheirFile = files.flatMap((name) =>
    keepCompiling(
      folder,
      original,
      all.filter(({ file }) => file === name),
      [],
      [name],
    ),
  );
  const literals = keepCompiling(folder, original, fitTheirFile);
  const annotated = annotate(literals);
  writeFiles(folder, annotated);

  const before = compile(folder);
  await lintCopy(folder, [ANNOTATION_RULE], ["--fix"]);
  const after = compile(folder);
  const left = Object.keys(annotated).flatMap((file) =>
    fs
      .readFileSync(path.join(folder, file), "utf8")
      .split("\n")
      .flatMap((line, index) => (line.includes(`${MARK}:`) ? `${file}:${index + 1}` : [])),
  );
  const faults = [...findAddedErrors(before, after), ...findChangedOutput(before, after)];
  console.log(
    `${entry.name}: ${literals.length} of ${all.length} literals annotated, ${left.length} left, ${faults.length} faults added`,
  );
  for (const line of [...left.map((place) => `left: ${place}`), ...faults.map((fault) => `added: ${fault}`)])
    console.log(`  ${line}`);
  if (faults.length > 0) process.exitCode = 1;
  total.annotated += literals.length;
  total.left += left.length;
}
console.log(`Took out ${total.annotated - total.left} of ${total.annotated}.`);
if (total.left > total.annotated * (1 - REQUIRED_SHARE)) process.exitCode = 1;
