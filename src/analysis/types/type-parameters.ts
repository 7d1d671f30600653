// What a type parameter stands for, by the way in which its declaration uses it.
import ts from "typescript";
import { findAll } from "../../compiler/syntax.js";

export function findMentions({ name }: ts.TypeParameterDeclaration, root: ts.Node): ts.TypeReferenceNode[] {
  return findAll(root, ts.isTypeReferenceNode).filter(
    ({ typeName }) => ts.isIdentifier(typeName) && typeName.text === name.text,
  );
}

/** The `K` of `<K extends string>(table: Record<K, V>)`. */
export function isKeyParameter(checker: ts.TypeChecker, parameter: ts.TypeParameterDeclaration): boolean {
  const isKeyOfRecord = (mention: ts.Node): boolean =>
    ts.isTypeParameterDeclaration(mention.parent)
      ? ts.isMappedTypeNode(mention.parent.parent)
      : ts.isTypeReferenceNode(mention.parent) &&
        checker.getSymbolAtLocation(mention.parent.typeName)?.name === "Record" &&
        mention.parent.typeArguments?.[0] === mention;
  return findMentions(parameter, parameter.parent).some(isKeyOfRecord);
}
