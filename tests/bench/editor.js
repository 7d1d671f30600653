// Stands in for an editor: lints one file again and again, with another unsaved edit each time.
import { ESLint } from "eslint";
import fs from "node:fs";
import { CONFIG_NAME } from "../corpus/checkout.js";
import { median } from "./measure.js";

const WARM_UP = 5;
const EDITS = {
  // Code is added, and the rest of the file stays.
  append: (text, step) => `${text}\n${file.endsWith(".d.ts") ? "type" : "export const"} typed${step} = ${step};\n`,
  // The fixable object itself changes, so its fix is verified anew.
  inside: (text, step) => text.replace("benchHigh: 9", `benchHigh: ${step + 10}`),
};

const [file, edit, count] = process.argv.slice(2);
const eslint = new ESLint({ allowInlineConfig: false, overrideConfigFile: CONFIG_NAME });
const text = fs.readFileSync(file, "utf8");
const times = [];
const heaps = [];
let reports = 0;
for (let step = 0; step < WARM_UP + Number(count); step += 1) {
  const start = process.cpuUsage();
  const [{ messages }] = await eslint.lintText(EDITS[edit](text, step), { filePath: file });
  const { user, system } = process.cpuUsage(start);
  times.push((user + system) / 1e6);
  reports = messages.filter(({ message }) => message.includes("`benchLow`")).length;
  if (step >= 100 && step % 100 === 0) {
    globalThis.gc();
    heaps.push(process.memoryUsage().heapUsed / 2 ** 20);
  }
}
console.log(JSON.stringify({ time: median(times.slice(WARM_UP)), heaps, reports }));
