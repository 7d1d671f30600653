// A place where an interface fails for want of an index signature, or would but for a workaround.
import type ts from "typescript";
import type { Obstacles } from "../../../src/analysis/types/assignability.js";
import { type Flow, getObstacles } from "./flows.js";

export interface Place {
  /** The flows that have a blocker. */
  flows: Flow[];
  obstacles: Obstacles;
}

export type Mismatch = Place &
  (
    | { kind: "error"; error: ts.Diagnostic }
    | { kind: "suppression"; comment: ts.TextRange }
    /** `isInward`: it leads from a JSON type to the interface, so that one assertion must stay. */
    | { kind: "cast"; cast: ts.AssertionExpression; operand: ts.Expression; isInward: boolean }
  );

export function toPlace(flows: readonly Flow[]): Place | undefined {
  const blocked = flows.filter(({ obstacles }) => obstacles.blockers.length > 0);
  return blocked.length > 0 ? { flows: blocked, obstacles: getObstacles(blocked) } : undefined;
}

/** What the report of a mismatch underlines. */
export function getMarkedNode(mismatch: Mismatch): ts.Node | undefined {
  return mismatch.kind === "cast" ? mismatch.cast.type : mismatch.flows[0]?.use;
}
