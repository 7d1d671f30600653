// An annotated literal with its uses, in the linted program and in each other one that has a use of it.
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { getLiterals } from "../../src/analysis/types/object-literals.js";
import { type DeclaredName, isVisibleOutsideFile } from "../../src/analysis/usage/references.js";
import { findUses, type Use } from "../../src/analysis/usage/uses.js";
import { isSmallProject, mayBeAmbient } from "../../src/compiler/source-files.js";
import { findSameNode } from "../../src/compiler/syntax.js";
import { getSourceName } from "../../src/frameworks/components.js";
import { share } from "../../src/utils/collections.js";
import { lazy } from "../../src/utils/memoize.js";
import { hasWord, listWords } from "../../src/utils/words.js";
import { readText } from "../../src/workspace/consumers/mentions.js";
import { findOtherUsers, type OtherUsers } from "../../src/workspace/consumers/other-users.js";
import { findPlainUsers } from "../../src/workspace/consumers/outside-files.js";
import { getWorkspace } from "../../src/workspace/discovery/workspace.js";
import { mayMissKey } from "./bugs/outside-lookups.js";
import { getCallWithKnownKeys } from "./evidence/call-results.js";

export type Annotated = (ts.VariableDeclaration | ts.PropertyDeclaration) & {
  name: DeclaredName;
  type: ts.TypeNode;
  initializer: ts.Expression;
};

/** A declaration as one program has it. No other program's checker may be asked about its nodes and types. */
export interface Candidate {
  program: ts.Program;
  declaration: Annotated;
  wide: ts.Type;
  /** The object literals, or a call that gives one. None for a list. */
  literals: ts.Expression[];
  uses: Iterable<Use>;
}

export interface Candidates {
  own: Candidate;
  /** Our own first. The other programs are built only when the iteration gets that far. */
  all: Iterable<Candidate>;
  /** Whether these hold every use in the workspace. */
  isComplete: () => boolean;
  /** Whether the search for these has missed code that names it, and so may add a key. */
  hasFurtherUser: () => boolean;
  /** The declaration in programs of the other files whose text may ask for another key than these, and of few more. */
  findWhereKeyMayMiss: (keys: ReadonlySet<string>) => Candidate[];
  /** The template of the declaration's component names it, and the program holds only the script. */
  isInUnseenTemplate: boolean;
}

export function isAnnotated(node: ts.Node): node is Annotated {
  return (
    (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) &&
    node.type !== undefined &&
    node.initializer !== undefined &&
    (ts.isMemberName(node.name) || ts.isStringLiteral(node.name))
  );
}

/** The declaration as `program` has it, if that holds its file. */
export function findCandidateIn(program: ts.Program, original: Annotated): Candidate | undefined {
  // A checker binds the files, which sets the parents of their nodes.
  program.getTypeChecker();
  const declaration = findSameNode(program, original);
  return declaration && isAnnotated(declaration) ? toCandidate(program, declaration) : undefined;
}

function toCandidate(program: ts.Program, declaration: Annotated): Candidate {
  const checker = program.getTypeChecker();
  const wide = checker.getTypeFromTypeNode(declaration.type);
  const written = getLiterals(declaration.initializer);
  const call = written ? undefined : getCallWithKnownKeys(checker, declaration.initializer, wide);
  return {
    program,
    declaration,
    wide,
    literals: written ?? (call ? [call] : []),
    uses: share(findUses(program, declaration.name)),
  };
}

export function getCandidates(context: SearchContext, declaration: Annotated): Candidates {
  const { host, program, file, cwd, limits, component } = context;
  const name = declaration.name.text;
  const own = toCandidate(program, declaration);
  const isExposed = lazy(() => !component && isVisibleOutsideFile(context.checker, declaration.name));
  // A keystroke must stay cheap.
  const findWorkspace = lazy(() =>
    isExposed() && (!limits.isUnsaved || isSmallProject(program))
      ? getWorkspace(host, program, getSourceName(file), cwd)
      : undefined,
  );
  const getUsers = lazy((): OtherUsers => {
    const workspace = findWorkspace();
    return workspace
      ? findOtherUsers(workspace, { program, file, name })
      : { programs: [], isComplete: () => !isExposed(), hasFurtherUser: () => false };
  });
  const toCandidates = ({ programs }: OtherUsers): Candidate[] =>
    programs.flatMap((other) => findCandidateIn(other, declaration) ?? []);
  const findWhereKeyMayMiss = (keys: ReadonlySet<string>): Candidate[] => {
    const workspace = findWorkspace();
    const mayMiss = (user: string): boolean => mayMissKey(user, readText(host, user), declaration.name, keys);
    const asking = workspace ? findPlainUsers(workspace, { program, file, name }, mayMiss) : [];
    if (!workspace || asking.length === 0) return [];
    // One of them may hand the object on, and another file may declare their keys.
    const mayPassOn = asking.some((user) => hasWord(readText(host, user), "export"));
    const isWanted = (user: string): boolean => asking.includes(user) || mayBeAmbient(readText(host, user));
    return toCandidates(mayPassOn ? getUsers() : findOtherUsers(workspace, { program, file, name }, isWanted));
  };
  function* list(): Generator<Candidate> {
    yield own;
    yield* toCandidates(getUsers());
  }
  const count = (text: string): number => listWords(text).filter((word) => word === name).length;
  const isInUnseenTemplate = component !== undefined && count(component.source) > count(file.text);
  return {
    own,
    all: share(list()),
    isComplete: () => getUsers().isComplete() && (!isInUnseenTemplate || component.isPreview),
    hasFurtherUser: () => getUsers().hasFurtherUser(),
    findWhereKeyMayMiss,
    isInUnseenTemplate,
  };
}
