// Finds classes that implement a type which only a function or a constructor can meet.
import ts from "typescript";
import {
  type Contract,
  getContracts,
  getInstanceType,
  getPublicMembers,
} from "../../src/analysis/classes/contracts.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { isCallable } from "../../src/analysis/types/predicates.js";

export interface CallableContract {
  node: ts.ClassLikeDeclaration;
  contract: Contract;
  isConstructor: boolean;
  /** Set where the methods evidently follow the signature: the public members that are no methods. */
  fields?: ts.Symbol[];
}

export function findCallableContracts(context: SearchContext): CallableContract[] {
  const { checker } = context;
  return context.nodes(ts.isClassLike).flatMap((node) =>
    getContracts(checker, node).flatMap((contract) => {
      const { type } = contract;
      // An interface that merges with the class can give its instances a signature.
      if (!isCallable(type) || isCallable(getInstanceType(checker, node))) return [];
      const isConstructor = type.getCallSignatures().length === 0;
      const members = getPublicMembers(checker, node);
      const methods = members.map((member) => checker.getTypeOfSymbol(member).getNonNullableType()).filter(isCallable);
      const fitting = methods.filter((method) => checker.isTypeAssignableTo(method, type));
      const isFunction = members.some(({ name }) => name === "apply") && members.some(({ name }) => name === "caller");
      const isForMethods =
        !isConstructor &&
        !isFunction &&
        type.getProperties().length === 0 &&
        fitting.length * 2 >= Math.max(methods.length, 1);
      const fields = members.filter((member) => !isCallable(checker.getTypeOfSymbol(member).getNonNullableType()));
      return [{ node, contract, isConstructor, fields: isForMethods ? fields : undefined }];
    }),
  );
}
