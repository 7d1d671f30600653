// Whether a type of the user's checker is the very same in the trial's. No checker can say: each knows only its own.
import ts from "typescript";
import { resolveAlias } from "../../../analysis/types/predicates.js";
import type { Trial } from "../../trial.js";
import { createForwardingTest } from "./forwarded-types.js";
import { type StructureOptions, TypeStructures } from "./structure.js";
import { PairMap } from "./type-facts.js";

interface Pair {
  before: ts.Type;
  after: ts.Type;
  /** The pair of which it is a part. */
  whole?: Pair;
}

/** Pairs looked at for one comparison. What cannot be compared within that many differs. */
const MOST_PAIRS = 100_000;

export class TypeIdentity {
  /** Whether a declaration only gives a name to types that are taken to be unchanged. */
  readonly isForwarding: (node: ts.Node) => boolean;
  private readonly oldStructures: TypeStructures;
  private readonly newStructures: TypeStructures;
  private readonly known = new PairMap<boolean>();

  constructor(
    private readonly trial: Trial,
    options: StructureOptions,
  ) {
    this.isForwarding = createForwardingTest(trial, options.isAffected);
    this.oldStructures = new TypeStructures(trial, trial.before.getTypeChecker(), options, this.isForwarding);
    this.newStructures = new TypeStructures(trial, trial.after.getTypeChecker(), options, this.isForwarding);
  }

  /** Two types are the same unless some pair of their parts, at any depth, shows a difference. */
  isSameType(before: ts.Type, after: ts.Type): boolean {
    const known = this.known.get(before, after);
    if (known !== undefined) return known;
    const pairs: Pair[] = [{ before, after }];
    const seen = new PairMap<true>();
    seen.set(before, after, true);
    for (const pair of pairs) {
      const parts =
        pairs.length > MOST_PAIRS || this.known.get(pair.before, pair.after) === false
          ? undefined
          : this.getParts(pair);
      if (!parts) {
        for (let differing: Pair | undefined = pair; differing; differing = differing.whole)
          this.known.set(differing.before, differing.after, false);
        return false;
      }
      for (const part of parts) {
        if (this.known.get(part.before, part.after) ?? seen.get(part.before, part.after)) continue;
        seen.set(part.before, part.after, true);
        pairs.push(part);
      }
    }
    for (const pair of pairs) this.known.set(pair.before, pair.after, true);
    return true;
  }

  private getParts(whole: Pair): Pair[] | undefined {
    const aliases = [this.oldStructures.ofAlias(whole.before), this.newStructures.ofAlias(whole.after)];
    const [before, after] =
      aliases[0] && aliases[0].label === aliases[1]?.label
        ? [aliases[0], aliases[1]]
        : [this.oldStructures.of(whole.before), this.newStructures.of(whole.after)];
    if (before.label !== after.label || before.parts.length !== after.parts.length) return undefined;
    return before.parts.map((part, index) => ({ before: part, after: after.parts[index] ?? part, whole }));
  }

  /** Whether a name stands for the same value, the same type and the same namespace in both programs. */
  isSameSymbol(
    oldName: ts.Symbol | undefined,
    newName: ts.Symbol | undefined,
    entered = new Set<ts.Symbol>(),
  ): boolean {
    if (!oldName || !newName) return oldName === newName;
    const [oldChecker, newChecker] = [this.trial.before.getTypeChecker(), this.trial.after.getTypeChecker()];
    const [before, after] = [resolveAlias(oldChecker, oldName), resolveAlias(newChecker, newName)];
    // A name can be an import in one meaning and a declaration in another.
    const hasOwnMeaning = oldName !== before && oldName.flags & (ts.SymbolFlags.Value | ts.SymbolFlags.Type);
    return (
      this.hasSameMeanings(before, after, entered) &&
      (!hasOwnMeaning || this.hasSameMeanings(oldName, newName, entered))
    );
  }

  private hasSameMeanings(before: ts.Symbol, after: ts.Symbol, entered: Set<ts.Symbol>): boolean {
    const [oldChecker, newChecker] = [this.trial.before.getTypeChecker(), this.trial.after.getTypeChecker()];
    if (entered.has(before)) return true;
    entered.add(before);
    const meanings = ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Namespace;
    if ((before.flags ^ after.flags) & meanings) return false;
    if (
      !this.oldStructures.isAffected(before) &&
      this.oldStructures.identify(before) === this.newStructures.identify(after)
    )
      return true;
    const getTypes = (checker: ts.TypeChecker, symbol: ts.Symbol): ts.Type[] => [
      ...(symbol.flags & ts.SymbolFlags.Value & ~ts.SymbolFlags.ValueModule ? [checker.getTypeOfSymbol(symbol)] : []),
      ...(symbol.flags & ts.SymbolFlags.Type ? [checker.getDeclaredTypeOfSymbol(symbol)] : []),
      ...(symbol.declarations?.find(ts.isTypeAliasDeclaration)?.typeParameters ?? []).map((node) =>
        checker.getTypeAtLocation(node),
      ),
    ];
    const [oldTypes, newTypes] = [getTypes(oldChecker, before), getTypes(newChecker, after)];
    if (!oldTypes.every((type, index) => newTypes[index] && this.isSameType(type, newTypes[index]))) return false;
    return !(before.flags & ts.SymbolFlags.Module) || this.findDifferingExports(before, after, entered).size === 0;
  }

  /** The names of a module's or a namespace's exports that differ. */
  findDifferingExports(before: ts.Symbol, after: ts.Symbol, entered?: Set<ts.Symbol>): Set<string> {
    const list = (program: ts.Program, module: ts.Symbol): Map<string, ts.Symbol> => {
      const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
      const symbols = [...program.getTypeChecker().getExportsOfModule(module), ...(whole ? [whole] : [])];
      return new Map(symbols.map((symbol) => [symbol.name, symbol]));
    };
    const [oldExports, newExports] = [list(this.trial.before, before), list(this.trial.after, after)];
    const names = [...new Set([...oldExports.keys(), ...newExports.keys()])];
    return new Set(names.filter((name) => !this.isSameSymbol(oldExports.get(name), newExports.get(name), entered)));
  }
}
