// Compares the variables of two compilations for checks that are lost. It shares no code with the verifier.
import ts from "typescript";

const DEPTH = 4;
const { Any, Never, Unknown, Object: ObjectType } = ts.TypeFlags;

function listVariables({ program, sources }) {
  const checker = program.getTypeChecker();
  const variables = new Map();
  const visit = (node) => {
    if (ts.isVariableDeclaration(node) && /\d/.test(node.name.getText()))
      variables.set(node.name.getText(), checker.getTypeAtLocation(node.name));
    ts.forEachChild(node, visit);
  };
  sources.forEach(visit);
  return variables;
}

/** What code can take out of a value, by the step that takes it. `*` is any key. */
function listSteps(checker, type) {
  return (type.isUnion() ? type.types : [type])
    .filter((option) => option.flags & ObjectType)
    .flatMap((option) => {
      if (checker.isArrayType(option) || checker.isTupleType(option) || option.symbol?.name === "Map") {
        const isReadonly = option.symbol?.name === "ReadonlyArray" || option.target.readonly === true;
        return checker.getTypeArguments(option).map((part) => ({ step: "[]", type: part, isReadonly }));
      }
      // The declaration that the compiler prints shows `readonly` from any origin.
      const flags =
        ts.NodeBuilderFlags.InTypeAlias | ts.NodeBuilderFlags.NoTruncation | ts.NodeBuilderFlags.IgnoreErrors;
      const printed = checker.typeToTypeNode(option, undefined, flags)?.members;
      const isReadonly = ({ name, valueDeclaration }) =>
        (printed?.find((member) => member.name?.text === name) ?? valueDeclaration)?.modifiers?.some(
          ({ kind }) => kind === ts.SyntaxKind.ReadonlyKeyword,
        ) || /^Readonly</.test(checker.typeToString(option));
      return [
        ...option.getProperties().map((member) => ({
          step: member.name,
          type: checker.getTypeOfSymbol(member),
          isReadonly: isReadonly(member),
          isMember: true,
        })),
        ...checker
          .getIndexInfosOfType(option)
          .map((signature) => ({ step: "*", type: signature.type, isReadonly: signature.isReadonly })),
        ...option.getCallSignatures().flatMap((signature) => [
          { step: "()", type: signature.getReturnType() },
          ...signature.parameters.map((parameter, index) => ({
            step: `(${index})`,
            type: checker.getTypeOfSymbol(parameter),
            isParameter: true,
          })),
        ]),
      ];
    });
}

export function findLostChecks(before, after) {
  const [oldChecker, newChecker] = [before, after].map(({ program }) => program.getTypeChecker());
  function* compare(path, olds, type, depth) {
    if (olds.some(({ flags }) => flags & Any)) return;
    if (type.flags & Any) yield `${path} turns into any`;
    if (type.flags & Never && !olds.some(({ flags }) => flags & Never)) yield `${path} turns into never`;
    const oldSteps = olds.flatMap((old) => listSteps(oldChecker, old));
    const steps = depth < DEPTH ? listSteps(newChecker, type) : [];
    for (const next of steps) {
      const named = oldSteps.filter(({ step }) => step === next.step);
      const earlier = named.length > 0 || !next.isMember ? named : oldSteps.filter(({ step }) => step === "*");
      const isUnchecked =
        earlier.length === 0 ||
        earlier.some(
          (old) =>
            old.type.flags & Unknown || (oldChecker.isArrayType(old.type) && old.type.getNumberIndexType().flags & Any),
        );
      if ((next.isParameter && isUnchecked) || next.type.flags & ts.TypeFlags.Undefined) continue;
      // In a union, the member may come from under the signature of another option, while the one that had it keeps it.
      const isKept = steps.some(({ step, isReadonly }) => step === next.step && isReadonly);
      const hadSignature = oldSteps.some(({ step, isReadonly }) => step === "*" && !isReadonly);
      const wasReadonly = earlier.length > 0 && earlier.every(({ isReadonly }) => isReadonly);
      if (wasReadonly && !next.isReadonly && !(isKept && hadSignature))
        yield `${path}.${next.step} is no longer readonly`;
      yield* compare(
        `${path}.${next.step}`,
        earlier.map((old) => old.type),
        next.type,
        depth + 1,
      );
    }
  }
  const variables = listVariables(after);
  return [...listVariables(before)].flatMap(([name, type]) => [...compare(name, [type], variables.get(name), 0)]);
}
