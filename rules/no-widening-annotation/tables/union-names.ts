// How a person would write the type of a key: by its own name, or else by its owner's. A union is never copied out.
import ts from "typescript";
import { isNullable, resolveAlias } from "../../../src/analysis/types/predicates.js";
import { resolveCall } from "../../../src/compiler/signatures.js";
import { isProjectFile } from "../../../src/compiler/source-files.js";
import { findAll, isAssertion, skipParentheses } from "../../../src/compiler/syntax.js";
import { getCommentsBetween } from "../../../src/edits/comments.js";
import { getConstantValue, getDeclarationOf, getDeclaredType, getMemberRead } from "./key-types.js";

/** A type's text in pieces: plain text, the text of a string, and the declared names that a file may have to import. */
export type TypeText = readonly (string | { string: string } | { name: ts.Identifier })[];

const MOST_HOPS = 5;
const LONGEST_COPY = 60;

/** Ways to write the declared type of a value without `null` and `undefined`, best first. */
export function* findTypeTexts(program: ts.Program, value: ts.Node, hops = 0): Generator<TypeText> {
  if (hops > MOST_HOPS) return;
  const checker = program.getTypeChecker();
  const node = ts.isExpression(value) ? skipParentheses(value) : value;
  const declared = getDeclaredType(checker, node);
  const type = toPresent(checker, declared);
  const declaration = ts.isObjectBindingPattern(node) ? node.parent : getDeclarationOf(checker, node);
  const read = getMemberRead(checker, node);
  // A name that a pattern binds has its type written where the member is declared.
  const member =
    read && declaration && ts.isBindingElement(declaration)
      ? getDeclaredType(checker, read.owner).getNonNullableType().getProperty(read.key)?.valueDeclaration
      : undefined;
  const written = getWrittenType(
    checker,
    isAssertion(node)
      ? node
      : ts.isCallExpression(node)
        ? resolveCall(checker, node)?.declaration
        : (member ?? declaration),
    type,
  );
  const copy = written && copyType(program, written);

  if (copy && ts.isTypeReferenceNode(written) && !written.typeArguments) yield copy;
  yield* getOwnName(type);
  for (const owner of read ? findOwnerTexts(program, read.owner, declaration, hops) : [])
    yield withoutAbsence([...owner, "[", { string: read?.key ?? "" }, "]"], isNullable(declared));
  if (copy) yield copy;
  const list = getIteratedList(declaration);
  for (const text of list ? findListTexts(program, list, hops) : []) yield [...text, "[number]"];
  const initializer = getConstantValue(declaration);
  if (initializer) yield* findTypeTexts(program, initializer, hops + 1);
}

function toPresent(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  return (type.isTypeParameter() ? (checker.getBaseConstraintOfType(type) ?? type) : type).getNonNullableType();
}

function withoutAbsence(text: TypeText, mayBeAbsent: boolean): TypeText {
  return mayBeAbsent ? ["NonNullable<", ...text, ">"] : text;
}

function getOwnName(type: ts.Type): TypeText[] {
  const declaration = (type.aliasSymbol ?? type.getSymbol())?.declarations?.[0];
  return declaration ? getDeclaredName(declaration) : [];
}

function getDeclaredName(node: ts.Node): TypeText[] {
  const isType =
    ts.isEnumDeclaration(node) ||
    ((ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node)) &&
      !node.typeParameters);
  return isType && node.name ? [[{ name: node.name }]] : [];
}

/** The type of the value that has a member, or else the type that declares it. */
function* findOwnerTexts(
  program: ts.Program,
  owner: ts.Node,
  member: ts.Declaration | undefined,
  hops: number,
): Generator<TypeText> {
  for (const text of findTypeTexts(program, owner, hops + 1)) yield group(text);
  const holder = member && (ts.isTypeLiteralNode(member.parent) ? member.parent.parent : member.parent);
  const isOption = getDeclaredType(program.getTypeChecker(), owner).getNonNullableType().isUnion();
  if (holder && !isOption) yield* getDeclaredName(holder);
}

function group(text: TypeText): TypeText {
  return text.some((piece) => typeof piece === "string" && /[|&]|(?:keyof|typeof|readonly) $/.test(piece)) &&
    text[0] !== "(typeof " &&
    text[0] !== "NonNullable<"
    ? ["(", ...text, ")"]
    : text;
}

/** The part of a declaration's annotation that stands for `type`. */
function getWrittenType(checker: ts.TypeChecker, holder: ts.Node | undefined, type: ts.Type): ts.TypeNode | undefined {
  let node = (holder as { type?: ts.TypeNode } | undefined)?.type;
  const present =
    node && ts.isUnionTypeNode(node) ? node.types.filter((part) => !/^(?:null|undefined)$/.test(part.getText())) : [];
  if (present.length === 1) [node] = present;
  const parameter = node && checker.getTypeFromTypeNode(node).getSymbol()?.declarations?.[0];
  if (parameter && ts.isTypeParameterDeclaration(parameter)) node = parameter.constraint;
  const found = node && checker.getTypeFromTypeNode(node).getNonNullableType();
  const isSame = found && checker.isTypeAssignableTo(found, type) && checker.isTypeAssignableTo(type, found);
  return isSame ? node : undefined;
}

/** A short type that is made of named ones, such as `keyof Row` or `Status | "all"`. */
function copyType(program: ts.Program, node: ts.TypeNode): TypeText | undefined {
  const checker = program.getTypeChecker();
  const file = node.getSourceFile();
  const isPlain = node.getWidth() <= LONGEST_COPY && !/[\n{]|\b(?:this|import)\b/.test(node.getText());
  if (!isPlain || getCommentsBetween(file, node.getStart(), node.end).length > 0) return undefined;
  const isPiece = (each: ts.Node): each is ts.Identifier | ts.StringLiteral =>
    ts.isStringLiteral(each) ||
    (ts.isIdentifier(each) && !(ts.isQualifiedName(each.parent) && each.parent.right === each));
  const pieces: TypeText[number][] = [];
  let cursor = node.getStart();
  for (const each of findAll(node, isPiece)) {
    const symbol = ts.isIdentifier(each) ? checker.getSymbolAtLocation(each) : undefined;
    const declaration = symbol && resolveAlias(checker, symbol).declarations?.[0];
    const name = ts.getNameOfDeclaration(declaration);
    const isGlobal =
      declaration &&
      !isProjectFile(program, declaration.getSourceFile()) &&
      !ts.isExternalModule(declaration.getSourceFile());
    if (isGlobal) continue;
    pieces.push(file.text.slice(cursor, each.getStart()));
    if (ts.isStringLiteral(each)) pieces.push({ string: each.text });
    else if (name && ts.isIdentifier(name) && !ts.isTypeParameterDeclaration(name.parent)) pieces.push({ name });
    else return undefined;
    cursor = each.end;
  }
  const text = [...pieces, file.text.slice(cursor, node.end)];
  const hasName = pieces.some((piece) => typeof piece === "object" && "name" in piece);
  return hasName ? withoutAbsence(text, isNullable(checker.getTypeFromTypeNode(node))) : undefined;
}

/** The list whose elements a loop's variable or a callback's parameter takes. */
function getIteratedList(declaration: ts.Declaration | undefined): ts.Expression | undefined {
  const user = declaration?.parent.parent;
  if (!declaration || !user) return undefined;
  if (ts.isForOfStatement(user)) return user.expression;
  const isElement = ts.isParameter(declaration) && declaration.parent.parameters[0] === declaration;
  const method = isElement && ts.isCallExpression(user) ? user.expression : undefined;
  return method &&
    ts.isPropertyAccessExpression(method) &&
    /^(?:map|flatMap|forEach|filter|find|some|every)$/.test(method.name.text)
    ? method.expression
    : undefined;
}

function* findListTexts(program: ts.Program, list: ts.Expression, hops: number): Generator<TypeText> {
  const declaration = getDeclarationOf(program.getTypeChecker(), list);
  const isConstant = declaration && ts.isVariableDeclaration(declaration) && getConstantValue(declaration);
  if (isConstant && ts.isIdentifier(declaration.name)) yield ["(typeof ", { name: declaration.name }, ")"];
  else for (const text of findTypeTexts(program, list, hops + 1)) yield group(text);
}
