import { setTimeout } from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";

/** A weak reference holds its target until the current task ends. */
export async function collectGarbage() {
  await setTimeout();
  v8.setFlagsFromString("--expose-gc");
  vm.runInNewContext("gc")();
}
