// Finds parameters that have the name which the interface gives to another position.
import ts from "typescript";
import { type Implementation, isUsed, type Promised } from "./implementations.js";

export interface ShiftedParameter {
  implementation: Implementation;
  promised: Promised;
  name: ts.Identifier;
  /** What the interface calls the argument that it receives. */
  received: string;
}

export function findShiftedParameter(
  checker: ts.TypeChecker,
  implementation: Implementation,
): ShiftedParameter | undefined {
  const { parameters, promises } = implementation;
  const toStem = (text = ""): string => text.replace(/^_+/, "");
  const pairs = promises.flatMap((promised) => promised.signatures.map((signature) => ({ promised, signature })));
  for (const [index, parameter] of parameters.entries()) {
    const { name } = parameter;
    // Letters such as `a` and `b` say nothing, and a comparer swaps them on purpose.
    if (!ts.isIdentifier(name) || name.text.length < 2 || name.text.startsWith("_") || parameter.dotDotDotToken)
      continue;
    if (pairs.some(({ signature }) => toStem(signature.parameters[index]?.name) === name.text)) continue;
    for (const { promised, signature } of pairs) {
      const meant = signature.parameters.find((each) => toStem(each.name) === name.text);
      const received = signature.parameters[index];
      if (!meant || !received || !isUsed(parameter)) continue;
      // If the type is that of its own position, the author only chose an unlucky name.
      const [own, other] = [checker.getTypeAtLocation(name), checker.getTypeOfSymbol(meant)].map((type) =>
        type.getNonNullableType(),
      );
      const mayBeMeant =
        own && other && (checker.isTypeAssignableTo(other, own) || checker.isTypeAssignableTo(own, other));
      if (mayBeMeant) return { implementation, promised, name, received: received.name };
    }
  }
  return undefined;
}
