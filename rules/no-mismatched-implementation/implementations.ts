// Pairs each method of a class or of a typed literal with the members that it implements or overrides.
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { contains, getHeritage, getNames, hasModifier, skipParentheses } from "../../src/compiler/syntax.js";
import { lazy } from "../../src/utils/memoize.js";

export type Method = (ts.MethodDeclaration | ts.ArrowFunction | ts.FunctionExpression) & { body: ts.Node };

export interface Promised {
  /** The interface or the base. */
  owner: ts.Type;
  /** How the code names it, if it does. */
  written: ts.Node | undefined;
  member: ts.Symbol;
  signatures: readonly ts.Signature[];
}

export interface Implementation {
  name: ts.Identifier | ts.StringLiteral;
  method: Method;
  /** Without `this`. */
  parameters: readonly ts.ParameterDeclaration[];
  promises: readonly Promised[];
}

export function findImplementations(context: SearchContext): Implementation[] {
  const { checker } = context;
  const ofClasses = context
    .nodes(ts.isClassLike)
    .flatMap((node) =>
      pair(checker, node.heritageClauses ? node.members : [], () =>
        getHeritage(node).map((written) => ({ owner: checker.getTypeAtLocation(written), written })),
      ),
    );
  const ofLiterals = context.nodes(ts.isObjectLiteralExpression).flatMap((literal) =>
    pair(checker, literal.properties, () => {
      const owner = checker.getContextualType(literal)?.getNonNullableType();
      // Which option of a union the literal is meant for, only its other members tell.
      return owner && !owner.isUnion() ? [{ owner, written: (literal.parent as { type?: ts.TypeNode }).type }] : [];
    }),
  );
  return [...ofClasses, ...ofLiterals];
}

function pair(
  checker: ts.TypeChecker,
  members: readonly (ts.ClassElement | ts.ObjectLiteralElementLike)[],
  findOwners: () => Pick<Promised, "owner" | "written">[],
): Implementation[] {
  const getOwners = lazy(findOwners);
  return members.flatMap((element) => {
    const [{ name }, method] = [element, getMethod(element)];
    const parameters = method?.parameters.filter((parameter) => parameter.name.getText() !== "this") ?? [];
    if (!method || parameters.length === 0 || !name || !(ts.isIdentifier(name) || ts.isStringLiteral(name))) return [];
    if (hasModifier(element, ts.SyntaxKind.StaticKeyword)) return [];
    const promises = getOwners().flatMap(({ owner, written }) => {
      const member = owner.getProperty(name.text);
      const signatures = member ? checker.getTypeOfSymbol(member).getNonNullableType().getCallSignatures() : [];
      // A type that was inferred from the method itself promises nothing.
      return member && signatures.some(({ declaration }) => declaration !== method)
        ? [{ owner, written, member, signatures }]
        : [];
    });
    return promises.length > 0 ? [{ name, method, parameters, promises }] : [];
  });
}

function getMethod(element: ts.Node): Method | undefined {
  if (ts.isMethodDeclaration(element)) return element.body && (element as Method);
  const isInferred = ts.isPropertyAssignment(element) || (ts.isPropertyDeclaration(element) && !element.type);
  const value = isInferred && element.initializer ? skipParentheses(element.initializer) : undefined;
  return value && (ts.isArrowFunction(value) || ts.isFunctionExpression(value)) ? value : undefined;
}

/** A parameter that the body never looks at can do no harm. */
export function isUsed({ name, parent }: ts.ParameterDeclaration): boolean {
  return (
    !ts.isIdentifier(name) ||
    getNames(name.getSourceFile(), name.text).some((mention) => mention !== name && contains(parent, mention))
  );
}
