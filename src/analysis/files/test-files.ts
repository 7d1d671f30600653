import type ts from "typescript";
import { getPathInProject } from "../../compiler/source-files.js";

const TEST_PATH =
  /[.-](?:test|spec|cy|e2e|stories|story|mock|fixtures?|test-d|bench)\.[^/]+$|(?:^|\/)_*(?:tests?|specs?|e2e|mocks?|fixtures?|stories|test[-_]?(?:utils?|helpers?|data))_*[/.]/i;

/** Whether the file holds tests, or what they are made of. */
export function isTest(program: ts.Program, file: ts.SourceFile): boolean {
  return TEST_PATH.test(getPathInProject(program, file));
}
