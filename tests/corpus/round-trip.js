// Turns the corpus's object aliases into interfaces, and counts the missing-signature errors that `--fix` then cures.
//
//   npm run corpus:round-trip -- [package…]
import { compile, findAddedErrors, findChangedOutput } from "../support/promise.js";
import { copyPackage, installPackages, LIBRARIES, lintCopy } from "./corpus.js";

const MISSING_INDEX_SIGNATURE = 2329;
const REQUIRED_SHARE = 0.9;

const toInterfaces = `{
  files: ["**/*.ts"],
  plugins: { "@typescript-eslint": tseslint.plugin },
  rules: { "@typescript-eslint/consistent-type-definitions": "error" },
}`;
const getMissing = ({ errors }) => errors.filter(({ codes }) => codes.includes(MISSING_INDEX_SIGNATURE));

const total = { appeared: 0, left: 0 };
for (const entry of installPackages(process.argv.slice(2), LIBRARIES)) {
  const folder = copyPackage(entry, "round-trip");
  const original = getMissing(compile(folder)).length;
  await lintCopy(folder, [toInterfaces], ["--fix"], { parserOptions: "project: false" });
  const broken = compile(folder);
  const appeared = getMissing(broken).length - original;
  if (appeared > 0) await lintCopy(folder, ["conformance.configs.recommended"], ["--fix"]);
  const mended = appeared > 0 ? compile(folder) : broken;
  const left = Math.max(getMissing(mended).length - original, 0);
  const faults = [...findAddedErrors(broken, mended), ...(appeared > 0 ? findChangedOutput(broken, mended) : [])];

  console.log(`${entry.name}: ${appeared} errors appeared, ${left} left, ${faults.length} faults added`);
  for (const { file, line, text } of left > 0 ? getMissing(mended) : [])
    console.log(`  left: ${file}:${line} ${text.slice(0, 200)}`);
  for (const fault of faults) console.log(`  added: ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
  total.appeared += appeared;
  total.left += left;
}
console.log(`Cured ${total.appeared - total.left} of ${total.appeared}.`);
if (total.left > total.appeared * (1 - REQUIRED_SHARE)) process.exitCode = 1;
