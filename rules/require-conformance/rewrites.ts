import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { getLiterals } from "../../src/analysis/types/object-literals.js";
import { findAll } from "../../src/compiler/syntax.js";
import type { Edit } from "../../src/edits/edit.js";
import type { Proposal } from "../../src/edits/rewrite.js";
import { provideImport } from "../../src/fixes/imports/named-imports.js";
import { getTypeImportStyle } from "../../src/fixes/imports/type-import-style.js";
import { type FixStyleOptions, proposeChecks } from "../../src/fixes/value-checks/propose.js";
import { printContract, printWithoutImports } from "./contracts.js";
import type { Conformance } from "./search.js";

/** Ways to check a conforming object against its contract from now on. */
export function proposeConformanceCheck(
  context: SearchContext,
  { name, contract, isOpen, isContract }: Conformance,
  value: ts.Expression,
  options: FixStyleOptions & { fixExports?: boolean },
): Proposal<"check">[] {
  const { program, file } = context;
  const { module } = contract;
  const imports: Edit[] = [];
  const importType = (exported: string): string => {
    if (!module) return exported;
    const provided = provideImport(context, {
      module,
      name: exported,
      at: value,
      marking: getTypeImportStyle(program, file),
    });
    imports.push(...provided.edits);
    return provided.name;
  };
  // An import statement would turn a script into a module.
  const typeText = ts.isExternalModule(file)
    ? printContract(contract, file, importType)
    : printWithoutImports(contract, file);
  // Under `satisfies`, a method's `this` is the contract, and an open one would take every typo.
  const methods = isOpen && options.fixStyle !== "helper" ? findAll(value, isLiteralMethod) : [];
  const hidesThis = methods.length > 0;
  const isMarked = methods.every((method) => isReachedByMarker(method.parent, value));
  const texts = hidesThis
    ? [`${/[|?]|=>/.test(typeText) ? `(${typeText})` : typeText} & ThisType<unknown>`, typeText]
    : [typeText];
  const checks = texts.flatMap((text) => proposeChecks(context, value, text, isContract, options));
  return checks.map(({ edits, label, writesType, isRisky }, index) => ({
    messageId: "check",
    data: { check: label },
    isSuggestion: isRisky === true || (hidesThis && index > 0) || !isMarked,
    rewrite: {
      edits: [...(writesType ? imports : []), ...edits],
      subjects: [name],
      types: "narrow",
      fixExports: options.fixExports,
    },
  }));
}

function isLiteralMethod(node: ts.Node): node is ts.ObjectLiteralElementLike {
  const isFunction = ts.isPropertyAssignment(node)
    ? ts.isFunctionExpression(node.initializer)
    : ts.isFunctionLike(node);
  return isFunction && ts.isObjectLiteralExpression(node.parent);
}

/** `ThisType` reaches through members, and not into a list, a spread or what a function returns. */
function isReachedByMarker(literal: ts.Node, value: ts.Expression): boolean {
  return (
    getLiterals(value)?.some((each) => each === literal) === true ||
    (ts.isPropertyAssignment(literal.parent) && isReachedByMarker(literal.parent.parent, value))
  );
}
