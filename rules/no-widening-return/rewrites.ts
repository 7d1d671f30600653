import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { isAny } from "../../src/analysis/types/predicates.js";
import { hasReadonlyPart } from "../../src/analysis/types/readonly-parts.js";
import { findAll, getNames, isAccess, isAssignment } from "../../src/compiler/syntax.js";
import { appendOperator, needsLeadingSemicolon } from "../../src/edits/assertions.js";
import { type Edit, insertAfter, insertAt, insertBefore, replace, wrap } from "../../src/edits/edit.js";
import { type Proposal, suggest } from "../../src/edits/rewrite.js";
import { appendAsConst, appendSatisfies, removeAnnotation } from "../../src/edits/satisfies.js";
import { printType } from "../../src/fixes/print-types.js";
import { getReturnedValues } from "./functions.js";
import type { WideningReturn } from "./search.js";

type ReturnProposal = Proposal<"writeType" | "inferType" | "checkReturns" | "addTypeParameter">;

/** A longer type reads better inferred. */
const LONGEST_WRITTEN_TYPE = 120;

export function proposeForReturn(context: SearchContext, found: WideningReturn): ReturnProposal[] {
  if (found.kind === "keys") return proposeTypeParameter(context, found);
  const { node, result } = found;
  // These must be as safe as an autofix, or a caller needs the wide type. The choice of signature stays the author's.
  const narrow = ({ rewrite, ...proposal }: ReturnProposal): ReturnProposal => ({
    ...proposal,
    rewrite: { ...rewrite, types: "narrow" },
  });
  if (found.kind === "open") {
    const checks = found.values.flatMap((value) => appendSatisfies(value, result.getText()));
    const freezings = hasReadonlyPart(context.checker, found.wide) ? [[], appendAsConst(found.literals)] : [[]];
    return freezings.map((freezing) =>
      narrow(suggest("checkReturns", [removeAnnotation(node.type ?? result), ...freezing, ...checks], [node])),
    );
  }
  const precise = printUnion(context.checker, found.types, node);
  const inferred = suggest("inferType", [removeAnnotation(node.type ?? result)], [node]);
  const written =
    precise.length <= LONGEST_WRITTEN_TYPE
      ? [suggest("writeType", [replace(result, precise)], [node], { precise })]
      : [];
  return [...written, inferred].map(narrow);
}

export function printUnion(checker: ts.TypeChecker, types: readonly ts.Type[], at: ts.Node): string {
  const texts = [...new Set(types.map((type) => printType(checker, type, at).replaceAll("; }", " }")))];
  return texts.map((text) => (texts.length > 1 && /^(?:new )?[(<]/.test(text) ? `(${text})` : text)).join(" | ");
}

function proposeTypeParameter(
  { file, checker }: SearchContext,
  { node, result, parameter, name: variable }: WideningReturn & { kind: "keys" },
): ReturnProposal[] {
  const isFree = (name: string): boolean => {
    const holder = ts.isClassLike(node.parent) ? node.parent : node;
    return getNames(file, name).every(({ pos }) => pos < holder.pos || pos >= holder.end);
  };
  const type = checker.getTypeFromTypeNode(parameter);
  const name = type.isTypeParameter() ? parameter.getText() : (["T", "TValue", "TInput"].find(isFree) ?? "TDictionary");
  const declared = `${name} extends ${isAny(type) ? "object" : parameter.getText()}`;
  const firstWithDefault = node.typeParameters?.find((each) => each.default);
  const last = node.typeParameters?.at(-1);
  let declaration: Edit = insertAt(file, node.parameters.pos - 1, `<${declared}>`);
  if (last)
    declaration = firstWithDefault
      ? insertBefore(firstWithDefault, `${declared}, `)
      : insertAfter(last, `, ${declared}`);
  // The compiler lets nothing be written to a key of a type parameter, as a Proxy's trap must.
  const written = findAll(node, isAssignment).flatMap(({ left }) =>
    isAccess(left) && left.expression.getText() === variable ? [left.expression] : [],
  );
  const casts = written.flatMap((value) =>
    wrap(value, needsLeadingSemicolon(value) ? ";(" : "(", ` as ${parameter.getText()})`),
  );
  const signature = [
    ...(type.isTypeParameter() ? [] : [declaration, replace(parameter, name), ...casts]),
    ...(result ? [replace(result, name)] : []),
  ];
  // A cache, or a Proxy with a typed handler, gives the wide type, and the author must vouch for the keys.
  const assertions = (getReturnedValues(node) ?? [])
    .filter((value) => value.getText() !== variable && !isAny(checker.getTypeAtLocation(value)))
    .flatMap((value) => appendOperator(value, ` as ${name}`));
  return [signature, ...(assertions.length > 0 ? [[...signature, ...assertions]] : [])].map((edits) =>
    suggest("addTypeParameter", edits, [node]),
  );
}
