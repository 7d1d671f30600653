import { expect, it } from "vitest";
import { run } from "../support/cli.js";
import { REPOSITORY } from "../support/project.js";

it("shows the reports, a hidden bug and the diff", async () => {
  const { status, stdout } = await run(process.execPath, ["tests/demo/run.js"], { cwd: REPOSITORY });
  expect(status).toBe(0);
  expect(stdout).toContain("Expected 1 arguments, but got 0");
  expect(stdout).toContain("+} satisfies Service<User>;");
  expect(stdout).toContain("+export type User = {");
  expect(stdout).toContain("+export class Shell implements Pick<Commands, keyof Shell>");
});
