// Edits that move a type from an annotation into a check of the value.
import ts from "typescript";
import { isConstAssertion, withParentheses } from "../compiler/syntax.js";
import { type Edit, insertAfter, wrap } from "./edit.js";
import { insertAtTop } from "./imports.js";
import { getStyle, keepComments, leaveComments } from "./style.js";

/** Removes `: Type`, and keeps the comments around the colon. */
export function removeAnnotation(type: ts.TypeNode): Edit {
  const file = type.getSourceFile();
  const colon = type.pos - 1;
  const start = colon - (/[ \t]*$/.exec(file.text.slice(Math.max(colon - 20, 0), colon))?.[0].length ?? 0);
  return leaveComments(file, start, type.end, keepComments(file, colon, type.getStart()));
}

/** Appends `satisfies Type`, with parentheses where the operator would else bind to a part of the value. */
export function appendSatisfies(value: ts.Expression, typeText: string): Edit[] {
  if (ts.isSatisfiesExpression(value) && value.type.getText() === typeText) return [];
  const check = ` satisfies ${typeText}`;
  const bindsLoosely = ts.isConditionalExpression(value) || ts.isBinaryExpression(value) || ts.isArrowFunction(value);
  return bindsLoosely ? wrap(value, "(", `)${check}`) : [insertAfter(value, check)];
}

export function appendAsConst(literals: readonly ts.Expression[]): Edit[] {
  return literals
    .filter((literal) => ts.isObjectLiteralExpression(literal) || ts.isArrayLiteralExpression(literal))
    .filter((literal) => !isConstAssertion(withParentheses(literal).parent))
    .map((literal) => insertAfter(literal, " as const"));
}

/** A function declaration is hoisted, and its type parameters need no comma in a `.tsx` file. */
export function declareHelper(file: ts.SourceFile, name: string): Edit {
  const { indent, semicolon } = getStyle(file);
  const lines = [`function ${name}<T>() {`, `${indent}return <U extends T>(value: U): U => value${semicolon}`, "}"];
  return insertAtTop(file, lines, "declaration");
}
