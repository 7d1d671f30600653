// Why a report has no autofix, in the user's words.
import type { NoFixCause } from "../verify/verdict.js";
import { MOST_FOLDERS } from "../workspace/discovery/workspace.js";

export function explain(cause: NoFixCause, nameFile: (fileName: string) => string): string {
  switch (cause.reason) {
    case "exports":
      return "it changes an export that code outside this workspace may use (see the `fixExports` option)";
    case "clash":
      return "it is safe alone, but not together with another pending fix";
    case "unsaved":
      return "its proof needs other files, and waits until this one is saved";
    case "files":
      return `more than ${String(cause.count)} files depend on it (see the \`maxProofFiles\` setting)`;
    case "slices":
      return `other tsconfigs compile this file in more than ${String(cause.count)} different ways (see the \`maxProofFiles\` setting)`;
    case "dependencies":
      return "too much code flows into the same places to rule out a clash with another fix";
    case "workspace":
      return `the workspace has more than ${String(MOST_FOLDERS)} folders to search for its users`;
    case "config":
      return `${nameFile(cause.fileName)} cannot be read, and may hold users of this export`;
    case "package":
      return `${nameFile(cause.fileName)} cannot be read, so this export may be published`;
    case "build":
      return `${nameFile(cause.fileName)} reads a build or a copy that the change may reach, and that no tsconfig accounts for`;
    case "unresolved":
      return `it rests on \`${cause.name}\`, which cannot be resolved; build, generate or install that first`;
    case "stale":
      return `it rests on ${nameFile(cause.fileName)}, which is older than its package's sources; build that first`;
    case "alias":
      return `its declarations would import \`${cause.name}\`, which a package that reads them cannot resolve`;
    case "slice":
      return `under ${nameFile(cause.fileName)} it changes an export that stays the same here`;
    case "borrowed":
      return "it rests on globals that only a referenced project brings along, and that a build may lack";
    case "template":
      return `the template of ${nameFile(cause.fileName)} can see the change, and cannot be checked`;
    case "replacement":
      return `a build may know this module as ${nameFile(cause.fileName)}, where its users cannot be checked`;
    case "evaluated":
      return `Angular evaluates it for a decorator in ${nameFile(cause.fileName)}, and may not understand the new form`;
    case "tool":
      return `install \`${cause.name}\` or update it, so that the components that can see the change can be checked`;
    case "translation":
      return "the framework's TypeScript form of this component does not follow the edit";
    case "assertion":
      return "typescript-eslint's `no-unnecessary-type-assertion` would remove the new cast (see its `typesToIgnore` option)";
    case "comment":
      return "it would lose a comment";
    case "directive":
      return "it would part a directive comment from its code";
    case "generated":
      return "a tool writes this file, and would undo it";
    case "depth":
      return "the code or its types are nested too deeply to prove it";
  }
}
