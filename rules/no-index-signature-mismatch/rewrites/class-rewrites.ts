import type ts from "typescript";
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { type Edit, insertAt } from "../../../src/edits/edit.js";
import type { Proposal, Rewrite } from "../../../src/edits/rewrite.js";
import { getIndentAt, getLineStart, getStyle } from "../../../src/edits/style.js";
import type { ClauseOptions } from "../../../src/fixes/mapped-clauses/propose.js";
import { printByName } from "../../../src/fixes/print-types.js";
import type { MissingSignatures } from "../search/classes.js";

/** For a class that does gain members at run time. */
export function proposeSignatures(
  { checker }: SearchContext,
  { node, contracts }: MissingSignatures,
  common: ClauseOptions,
): Proposal<"addSignature">[] {
  const wanted = contracts.flatMap((contract) => contract.signatures.map((signature) => ({ contract, signature })));
  return [true, false].map((isByName) => {
    const members = [...new Set(wanted.map(({ signature }) => signature.keyType))].map((keyType) => {
      const same = wanted.filter(({ signature }) => signature.keyType === keyType);
      const key = checker.typeToString(keyType);
      const values = same.map(({ contract, signature }) => {
        const written =
          signature.declaration?.getSourceFile() === node.getSourceFile() && !contract.node.typeArguments
            ? signature.declaration.type.getText()
            : undefined;
        // Several lines would keep the indentation of their old place.
        const oneLine = written && /[\r\n]/.test(written) ? undefined : written;
        const text = isByName ? (oneLine ?? printByName(checker, signature.type, node)) : undefined;
        return text !== undefined && same.length === 1 ? text : `${contract.node.getText()}[${key}]`;
      });
      const name = same[0]?.signature.declaration?.parameters[0]?.name.getText() ?? "key";
      return `${same.every(({ signature }) => signature.isReadonly) ? "readonly " : ""}[${name}: ${key}]: ${values.join(" & ")}`;
    });
    const rewrite: Rewrite = {
      ...common,
      edits: [insertMembers(node, members)],
      subjects: [node.name ?? node],
      types: "keep",
    };
    return { messageId: "addSignature", rewrite };
  });
}

/** Puts members first in a class's body, on lines of their own unless the body is on one line. */
function insertMembers(node: ts.ClassLikeDeclaration, members: readonly string[]): Edit {
  const file = node.getSourceFile();
  const { newline, indent, semicolon } = getStyle(file);
  const bodyStart = node.members.pos;
  const firstStart = node.members[0]?.getStart() ?? node.end - 1;
  if (getLineStart(file, firstStart) <= bodyStart)
    return insertAt(file, bodyStart, members.map((member) => ` ${member};`).join(""));
  const memberIndent = getIndentAt(file, firstStart) + (node.members.length > 0 ? "" : indent);
  const ending = file.text[firstStart] === "[" ? ";" : semicolon;
  const afterComment =
    /^(?:[ \t]*\/\*.*?\*\/)*(?:[ \t]*\/\/.*)?/.exec(file.text.slice(bodyStart, firstStart))?.[0].length ?? 0;
  return insertAt(
    file,
    bodyStart + afterComment,
    members.map((member) => newline + memberIndent + member + ending).join(""),
  );
}
