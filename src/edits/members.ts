// Edits of the members of a literal or a class.
import ts from "typescript";
import { type Edit, insertBefore, replace } from "./edit.js";
import { keepComments, quoted, removeWithLine } from "./style.js";

export function renameMember(member: ts.NamedDeclaration & { name: ts.Node }, name: string): Edit {
  const key = /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name) ? name : quoted(member.getSourceFile(), name);
  return ts.isShorthandPropertyAssignment(member) ? insertBefore(member, `${key}: `) : replace(member.name, key);
}

/** Removes a property with its comma, and with its line if it has one of its own. */
export function removeProperty(member: ts.ObjectLiteralElementLike & { parent: ts.ObjectLiteralExpression }): Edit[] {
  const file = member.getSourceFile();
  const { properties } = member.parent;
  const comma = /^[ \t]*,/.exec(file.text.slice(member.end, member.end + 20))?.[0];
  if (comma !== undefined || properties.length === 1)
    return [removeWithLine(file, member.getStart(), member.end + (comma?.length ?? 0))];
  const previous = properties[properties.indexOf(member) - 1];
  const [start, end] = [
    previous?.end ?? member.getStart(),
    previous ? member.end : (properties[1]?.getStart() ?? member.end),
  ];
  return [{ file, start, end, text: previous ? keepComments(file, start, member.getStart()) : "" }];
}
