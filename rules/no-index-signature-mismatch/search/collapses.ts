// Finds errors about `never` or `unknown` where a conditional type may have rejected an interface for want of a signature.
import ts from "typescript";
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { isCallable } from "../../../src/analysis/types/predicates.js";
import { findTypeDependencies } from "../../../src/analysis/usage/type-dependencies.js";
import { getEnclosingOperation, getNodeAt } from "../../../src/compiler/syntax.js";
import { getHeadline } from "../../../src/verify/compare/errors.js";
import { findMismatchErrors, getErrorsWorthChecking } from "./compiler-errors.js";
import { getConvertible } from "./interfaces.js";

export interface Collapse {
  error: ts.Diagnostic;
  node: ts.Node;
  result: "never" | "unknown";
  /** The interfaces that flow into the place. Only a trial tells whether one of them is the cause. */
  interfaces: ts.InterfaceDeclaration[];
}

const MOST_INTERFACES = 6;

export function findCollapses(context: SearchContext): Collapse[] {
  const { program, checker, file } = context;
  const quoted = new Set<ts.Node>();
  const explained = findMismatchErrors(program, file).flatMap((mismatch) =>
    mismatch.kind === "error" ? [mismatch.error] : [],
  );
  return getErrorsWorthChecking(program, file).flatMap((error): Collapse[] => {
    if (explained.includes(error)) return [];
    const result = /'(never|unknown)(?:\[\])?'/.exec(getHeadline(error))?.[1] as Collapse["result"] | undefined;
    const node = getNodeAt(file, error.start ?? 0);
    if (!result || !context.includes(node) || (result === "unknown" && isDeclaredUnknown(checker, node))) return [];
    const sources = [...(findTypeDependencies(program, [getEnclosingOperation(node)]) ?? [])];
    const interfaces = sources.filter(ts.isInterfaceDeclaration).filter((declaration) => {
      const type = checker.getTypeAtLocation(declaration);
      return (
        !isCallable(type) && !type.getStringIndexType() && getConvertible(context, type.symbol, true) === declaration
      );
    });
    // One cause often makes many errors.
    if (interfaces.every((declaration) => quoted.has(declaration))) return [];
    for (const declaration of interfaces) quoted.add(declaration);
    return [{ error, node, result, interfaces: interfaces.slice(0, MOST_INTERFACES) }];
  });
}

/** What is caught, or annotated so, is `unknown` whatever becomes of any interface. */
function isDeclaredUnknown(checker: ts.TypeChecker, node: ts.Node): boolean {
  const declaration = checker.getSymbolAtLocation(node)?.valueDeclaration;
  return (
    declaration !== undefined &&
    (ts.isCatchClause(declaration.parent) ||
      (declaration as ts.ParameterDeclaration).type?.kind === ts.SyntaxKind.UnknownKeyword)
  );
}
