// Preloaded into a measured process, to hand over what it used.
import fs from "node:fs";

process.on("exit", () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  globalThis.gc();
  const usage = {
    time: (userCPUTime + systemCPUTime) / 1e6,
    memory: maxRSS / 1024,
    heap: process.memoryUsage().heapUsed / 2 ** 20,
  };
  fs.writeFileSync(process.env.USAGE_FILE, JSON.stringify(usage));
});
