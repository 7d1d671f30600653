// Finds members that nearly match an optional one which the class does not implement, and that no code reads.
import ts from "typescript";
import { getInstanceType } from "../../src/analysis/classes/contracts.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { areSameKind, isAny, isOptional } from "../../src/analysis/types/predicates.js";
import { getProjectFiles } from "../../src/compiler/source-files.js";
import { contains, getHeritage, getNodeAt, hasModifier, isDeclaredName } from "../../src/compiler/syntax.js";
import { findMisspeltName } from "../../src/utils/near-misses.js";

export interface MisspeltHook {
  member: ts.NamedDeclaration & { name: ts.Identifier };
  meant: string;
  /** The interface or the base that declares the hook. */
  written: ts.Node;
}

interface Base {
  written: ts.Node;
  type: ts.Type;
}

export function findMisspeltHooks(context: SearchContext): MisspeltHook[] {
  const { checker } = context;
  return context.nodes(ts.isClassLike).flatMap((node) => {
    const heritage = getHeritage(node);
    const bases = heritage.map((written) => ({ written, type: checker.getTypeAtLocation(written) }));
    // A base that does not resolve may declare any name.
    if (bases.length === 0 || bases.some(({ type }) => isAny(type))) return [];
    const instance = getInstanceType(checker, node);
    const ofInstance = findInType(context, node, instance, bases);
    const symbol = instance.getSymbol();
    if (!symbol || !node.members.some((member) => hasModifier(member, ts.SyntaxKind.StaticKeyword))) return ofInstance;
    const staticBases = heritage
      .filter(({ parent }) => ts.isHeritageClause(parent) && parent.token === ts.SyntaxKind.ExtendsKeyword)
      .map((written) => ({ written, type: checker.getTypeAtLocation(written.expression) }));
    return [...ofInstance, ...findInType(context, node, checker.getTypeOfSymbol(symbol), staticBases)];
  });
}

/** `own` is the type of the class's instances, or of the class itself. */
function findInType(context: SearchContext, node: ts.Node, own: ts.Type, bases: readonly Base[]): MisspeltHook[] {
  const { program, checker } = context;
  const isOwn = (member: ts.Symbol | undefined): boolean =>
    member?.declarations?.some((each) => contains(node, each)) === true;
  const isAbsent = ({ name }: ts.Symbol): boolean => {
    const present = own.getProperty(name);
    return !present || (!isOwn(present) && isHook(present));
  };
  const hooks = bases.flatMap(({ written, type }) =>
    type
      .getProperties()
      .filter((each) => isHook(each) && isAbsent(each))
      .map((hook) => ({ written, hook })),
  );
  return (hooks.length > 0 ? own.getProperties().filter(isOwn) : []).flatMap((symbol) => {
    const member = symbol.valueDeclaration as MisspeltHook["member"] | undefined;
    if (!member || !ts.isIdentifier(member.name) || bases.some(({ type }) => type.getProperty(symbol.name))) return [];
    const meant = findMisspeltName(
      symbol.name,
      hooks.map(({ hook }) => hook.name),
    );
    const found = hooks.find(({ hook }) => hook.name === meant);
    const isHookOf =
      found && areSameKind(checker, checker.getTypeOfSymbol(symbol), checker.getTypeOfSymbol(found.hook));
    return isHookOf && !mayBeRead(program, context.component?.source, member)
      ? [{ member, meant: found.hook.name, written: found.written }]
      : [];
  });
}

/** An optional member, or a method that does nothing until a subclass overrides it. */
function isHook(member: ts.Symbol): boolean {
  const declaration = member.valueDeclaration;
  return (
    isOptional(member) ||
    (declaration !== undefined && ts.isMethodDeclaration(declaration) && declaration.body?.statements.length === 0)
  );
}

/** It goes by the name alone: a test, a template or a table of names may get at the member under any type. */
function mayBeRead(program: ts.Program, template: string | undefined, member: MisspeltHook["member"]): boolean {
  const { text } = member.name;
  if (ts.canHaveDecorators(member) && ts.getDecorators(member)) return true;
  const word = new RegExp(`(?<![\\w$])${text.replaceAll("$", "\\$")}(?![\\w$])`, "g");
  const isUse = (file: ts.SourceFile, position: number): boolean => {
    const node = getNodeAt(file, position);
    const isDeclaration = isDeclaredName(node) && (ts.isClassElement(node.parent) || node === member.name);
    return ts.isToken(node) && !isDeclaration;
  };
  return (
    (template?.match(word)?.length ?? 0) > 1 ||
    getProjectFiles(program).some(
      (file) => file.text.includes(text) && [...file.text.matchAll(word)].some(({ index }) => isUse(file, index)),
    )
  );
}
