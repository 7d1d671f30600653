// What a tag declares for an attribute. To ask for its contextual type would check all attributes and children of the tag.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getParameterType } from "../../../src/analysis/types/predicates.js";
import { getCalleeSignatures } from "../../../src/analysis/usage/callees.js";
import { isIntrinsicTag } from "../../../src/compiler/syntax.js";
import { getSignatureTest } from "./signature-targets.js";

/** Whether the attribute's place may ask for an index signature. In a generic component, that is up to the other attributes. */
export function mayAskOfAttribute(program: ts.Program, attribute: ts.JsxAttributeLike): boolean {
  const checker = program.getTypeChecker();
  const asks = getSignatureTest(program);
  const options = getDeclaredProps(checker, attribute.parent.parent)?.flatMap(tsutils.unionConstituents);
  return (
    options?.some((props) => {
      if (props.flags & ts.TypeFlags.Instantiable) return true;
      if (ts.isJsxSpreadAttribute(attribute)) return asks(props);
      const name = attribute.name.getText();
      const member = checker.getPropertyOfType(props, name);
      // One that the component does not declare may come from the JSX namespace, as `ref` does.
      return member ? asks(checker.getTypeOfSymbol(member)) : name !== "key";
    }) ?? true
  );
}

function getDeclaredProps(checker: ts.TypeChecker, tag: ts.JsxOpeningLikeElement): ts.Type[] | undefined {
  if (isIntrinsicTag(tag)) {
    const element = checker.getSymbolAtLocation(tag.tagName);
    return element && element.flags & ts.SymbolFlags.Property ? [checker.getTypeOfSymbol(element)] : undefined;
  }
  const props = getCalleeSignatures(checker, tag).map((signature) =>
    signature.typeParameters ? undefined : getParameterType(checker, signature, 0),
  );
  return props.length > 0 && props.every((each) => each !== undefined) ? props : undefined;
}
