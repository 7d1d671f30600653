// Runs `--fix` on real packages. Fails on a crash, a new compiler error, changed JavaScript or a fix that is left over.
//
//   npm run corpus -- [--preset recommended|strict] [package…]
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { compile, findAddedErrors, findChangedOutput } from "../support/promise.js";
import { copyPackage, formatReport, installPackages, lintCopy } from "./corpus.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { preset: { type: "string", default: "strict" } },
});
const configs = [`conformance.configs[${JSON.stringify(values.preset)}]`];

for (const entry of installPackages(positionals)) {
  const folder = copyPackage(entry, "fix");
  const before = compile(folder);
  const reports = await lintCopy(folder, configs);
  const list = path.join(folder, "reports.txt");
  fs.writeFileSync(list, reports.map((report) => `${formatReport(report)}\n`).join(""));

  const fixable = reports.filter((report) => report.fix);
  const faults = [];
  if (fixable.length > 0) {
    await lintCopy(folder, configs, ["--fix"]);
    const after = compile(folder);
    const leftOver = (await lintCopy(folder, configs)).filter((report) => report.fix);
    faults.push(
      ...findAddedErrors(before, after).map((error) => `new error: ${error}`),
      ...findChangedOutput(before, after).map((name) => `changed output: ${name}`),
      ...leftOver.map((report) => `left for a second run: ${formatReport(report)}`),
    );
  }
  const verdict = faults.length > 0 ? "FAILED" : "passed";
  console.log(
    `${entry.name}: ${verdict}; ${reports.length} reports, ${fixable.length} with an autofix; see ${path.relative(".", list)}`,
  );
  for (const fault of faults) console.log(`  ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}
