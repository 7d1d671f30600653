// Edits that change what an expression does. They serve suggestions only.
import ts from "typescript";
import { type Edit, insertAfter, insertBefore, wrap } from "./edit.js";

export function awaitValue(value: ts.Expression): Edit[] {
  return ts.isLeftHandSideExpression(value) ? [insertBefore(value, "await ")] : wrap(value, "await (", ")");
}

export function callValue(value: ts.Expression): Edit[] {
  return ts.isLeftHandSideExpression(value) ? [insertAfter(value, "()")] : wrap(value, "(", ")()");
}
