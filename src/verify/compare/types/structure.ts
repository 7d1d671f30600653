// Takes a type apart, one level at a time, in terms that mean the same in both checkers of a trial.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getTypeArguments, isOptional, isPublic } from "../../../analysis/types/predicates.js";
import { getTypeParts, hasLocalAlias } from "../../../analysis/types/walk.js";
import { getInstantiation, isReadonlyProperty } from "../../../compiler/internals.js";
import { toDigest } from "../../../utils/memoize.js";
import type { Trial } from "../../trial.js";
import { countArguments } from "./arity.js";
import {
  describePrimitive,
  getStableKey,
  isAbstract,
  isConstParameter,
  isPadding,
  isDeclaredAsMethod,
  isFreshLiteral,
} from "./type-facts.js";

/** Two types are the same if their labels are equal, and so are all their parts, pair by pair. */
export interface Structure {
  label: string;
  parts: readonly ts.Type[];
}

export interface StructureOptions {
  /** The declarations of all other files are taken to be unchanged, and are not looked into. */
  isAffected: (fileName: string) => boolean;
  /** The members to leave out. */
  skips?: (member: ts.Symbol) => boolean;
}

/** How many levels tell the members of a union apart. */
const SORTING_DEPTH = 3;
const KIND_FLAGS = ts.SymbolFlags.ObjectLiteral | ts.SymbolFlags.Class | ts.SymbolFlags.Module | ts.SymbolFlags.Enum;

export class TypeStructures {
  private readonly sortingKeys = new Map<ts.Type, string[]>();

  constructor(
    private readonly trial: Trial,
    private readonly checker: ts.TypeChecker,
    private readonly options: StructureOptions,
    private readonly isForwarding: (declaration: ts.Node) => boolean,
  ) {}

  isAffected(symbol: ts.Symbol | undefined): boolean {
    const mayDiffer = (node: ts.Node): boolean =>
      this.options.isAffected(node.getSourceFile().fileName) && !this.isForwarding(node);
    return symbol?.declarations?.some(mayDiffer) ?? false;
  }

  identify(symbol: ts.Symbol | undefined): string {
    const declaration = symbol?.declarations?.[0];
    return declaration ? this.trial.identify(declaration) : (symbol?.name ?? "");
  }

  /** The type as its alias and that one's arguments, which ends the unfolding of a type that grows for ever. */
  ofAlias(type: ts.Type): Structure | undefined {
    const { aliasSymbol: alias, aliasTypeArguments: typeArguments = [] } = type;
    if (!alias || hasLocalAlias(type)) return undefined;
    if (!this.isAffected(alias)) return { label: this.identify(alias), parts: typeArguments };
    const declared = this.checker.getDeclaredTypeOfSymbol(alias);
    return declared === type ? undefined : { label: this.identify(alias), parts: [declared, ...typeArguments] };
  }

  of(type: ts.Type): Structure {
    if (!type.isUnionOrIntersection()) return this.ofSingle(type, true);
    const keyed = type.types.map((member) => ({ member, key: this.getSortingKey(member, SORTING_DEPTH) }));
    keyed.sort((left, right) => (left.key < right.key ? -1 : Number(left.key > right.key)));
    return { label: String(type.isUnion()), parts: keyed.map(({ member }) => member) };
  }

  /** The order of a union, and of an intersection that is made from one, depends on which types a checker happened to meet first. */
  private getSortingKey(type: ts.Type, depth: number): string {
    const keys = this.sortingKeys.get(type) ?? [];
    this.sortingKeys.set(type, keys);
    if (keys[depth] !== undefined) return keys[depth];
    const { label, parts } = type.isUnionOrIntersection()
      ? { label: String(type.isUnion()), parts: type.types }
      : this.ofSingle(type, false);
    const inner = depth > 0 ? parts.map((part) => this.getSortingKey(part, depth - 1)) : [];
    return (keys[depth] = shortenKey(label + "(" + (type.isUnionOrIntersection() ? inner.sort() : inner).join() + ")"));
  }

  private ofSingle(type: ts.Type, isOpened: boolean): Structure {
    const shape = (label: string, parts: readonly (ts.Type | undefined)[] = []): Structure => ({
      label: String(type.flags) + label,
      parts: parts.filter((part) => part !== undefined),
    });
    const symbol = type.getSymbol();
    if (type.flags & ts.TypeFlags.TypeParameter) {
      const isBounded = isOpened && this.isAffected(symbol);
      // An edit may move a type with its parameters, which then keep nothing but their names.
      const isMovable = symbol?.declarations?.some((node) => this.trial.isEdited(node.getSourceFile()));
      // The base of a constraint that names another type parameter hides the rest of it.
      const written = symbol?.declarations?.filter(ts.isTypeParameterDeclaration).map(({ constraint }) => constraint);
      return shape(
        isMovable ? (symbol?.name ?? "") : this.identify(symbol),
        isBounded
          ? [this.checker.getBaseConstraintOfType(type), ...this.getWrittenTypes(written ?? []), type.getDefault()]
          : [],
      );
    }
    if (type.flags & (ts.TypeFlags.EnumLike | ts.TypeFlags.UniqueESSymbol))
      return shape(this.identify(symbol) + String(isFreshLiteral(type)));
    if (tsutils.isTemplateLiteralType(type)) return shape(JSON.stringify(type.texts), type.types);
    if (tsutils.isConditionalType(type)) {
      const { node } = type.root;
      const isWrittenOut = isOpened && this.options.isAffected(node.getSourceFile().fileName);
      const written = isWrittenOut ? [node.checkType, node.extendsType, node.trueType, node.falseType] : [];
      const given = getInstantiation(type)?.typeArguments ?? [];
      return shape(this.trial.identify(node), [
        type.checkType,
        type.extendsType,
        ...given,
        ...this.getWrittenTypes(written),
      ]);
    }
    if (!tsutils.isObjectType(type))
      return shape((describePrimitive(type) ?? symbol?.name ?? "") + String(isFreshLiteral(type)), getTypeParts(type));

    if (tsutils.isTupleTypeReference(type)) {
      return shape(
        JSON.stringify([type.target.readonly, type.target.elementFlags]),
        this.checker.getTypeArguments(type),
      );
    }
    const isOpen = isOpened && this.isAffected(symbol);
    if (tsutils.isTypeReference(type) && type.target !== type) {
      const typeArguments = getTypeArguments(this.checker, type);
      return shape(this.identify(symbol), [isOpen ? type.target : undefined, ...typeArguments]);
    }
    if (type.objectFlags & ts.ObjectFlags.ClassOrInterface) {
      if (!isOpen) return shape(this.identify(symbol));
      const declared = type as ts.InterfaceType;
      // A member with a computed name is not in the table of members.
      const isOwn = ({ escapedName, declarations = [] }: ts.Symbol): boolean =>
        symbol?.members?.has(escapedName) === true ||
        declarations.some(({ parent }) => symbol?.declarations?.includes(parent as ts.Declaration));
      const own = type.getProperties().filter((member) => this.isAffected(member) && isOwn(member));
      const { label, parts } = this.ofMembers(type, own);
      return shape(this.identify(symbol) + label, [
        ...(declared.typeParameters ?? []),
        ...this.checker.getBaseTypes(declared),
        ...parts,
      ]);
    }
    const instance = getInstantiation(type);
    if (instance?.origin && !(type.objectFlags & ts.ObjectFlags.InstantiationExpressionType)) {
      return shape("<>", [instance.origin, ...instance.typeArguments]);
    }
    // One literal or pattern gives rise to many types, so its place does not tell which this is.
    const isDerived = type.objectFlags & (ts.ObjectFlags.InstantiationExpressionType | ts.ObjectFlags.Instantiated);
    const isWritten =
      symbol?.declarations &&
      !isDerived &&
      !(symbol.flags & (ts.SymbolFlags.ObjectLiteral | ts.SymbolFlags.Variable | ts.SymbolFlags.Alias));
    if (isWritten && !this.isAffected(symbol)) return shape(this.identify(symbol));
    const { label, parts } = this.ofMembers(type, type.getProperties());
    const mapped = symbol?.declarations?.find(ts.isMappedTypeNode);
    const mapping = mapped ? this.getWrittenTypes([mapped.typeParameter.constraint, mapped.nameType, mapped.type]) : [];
    const modifiers = mapped ? String([mapped.readonlyToken?.kind, mapped.questionToken?.kind]) : "";
    return shape(String((symbol?.flags ?? 0) & KIND_FLAGS) + modifiers + label, [...mapping, ...parts]);
  }

  private getWrittenTypes(nodes: readonly (ts.TypeNode | undefined)[]): ts.Type[] {
    return nodes.flatMap((node) => (node ? this.checker.getTypeFromTypeNode(node) : []));
  }

  private ofMembers(type: ts.Type, members: readonly ts.Symbol[]): Structure {
    const { checker } = this;
    const shapes = [
      ...members
        .filter((member) => !this.options.skips?.(member))
        .map((member) => this.ofProperty(member))
        .sort((left, right) => (left.label < right.label ? -1 : 1)),
      ...checker
        .getIndexInfosOfType(type)
        .map(({ keyType, type: value, isReadonly }) => ({ label: isReadonly ? "r[]" : "[]", parts: [keyType, value] })),
      ...type.getCallSignatures().map((signature) => this.ofSignature("call", signature)),
      ...type.getConstructSignatures().map((signature) => this.ofSignature("new", signature)),
    ];
    return { label: JSON.stringify(shapes.map(({ label }) => label)), parts: shapes.flatMap(({ parts }) => parts) };
  }

  private ofProperty(member: ts.Symbol): Structure {
    const type = this.checker.getTypeOfSymbol(member);
    const modifiers = isPadding(this.checker, member)
      ? ""
      : [isOptional(member), isReadonlyProperty(member), isPublic(member), member.flags & ts.SymbolFlags.Method];
    const setter =
      member.flags & ts.SymbolFlags.SetAccessor ? member.declarations?.find(ts.isSetAccessorDeclaration) : undefined;
    return {
      label: getStableKey(member) + " " + String(modifiers),
      parts: [type, ...this.getWrittenTypes([setter?.parameters[0]?.type])],
    };
  }

  private ofSignature(kind: string, signature: ts.Signature): Structure {
    const { typeParameters = [], thisParameter, parameters } = signature;
    const predicate = this.checker.getTypePredicateOfSignature(signature);
    const arity = parameters.map(({ valueDeclaration: node }) =>
      node && ts.isParameter(node)
        ? [Boolean(node.dotDotDotToken), Boolean(node.questionToken ?? node.initializer)]
        : [],
    );
    return {
      label: String([
        kind,
        isDeclaredAsMethod(signature),
        isAbstract(signature),
        typeParameters.map(isConstParameter),
        typeParameters.length,
        Boolean(thisParameter),
        predicate?.kind,
        predicate?.parameterIndex,
        arity,
        countArguments(this.checker, signature).fewest,
      ]),
      parts: [
        ...typeParameters,
        ...[...(thisParameter ? [thisParameter] : []), ...parameters].map((parameter) =>
          this.checker.getTypeOfSymbol(parameter),
        ),
        predicate?.type ?? signature.getReturnType(),
      ],
    };
  }
}

function shortenKey(key: string): string {
  return key.length > 200 ? toDigest(key) : key;
}
