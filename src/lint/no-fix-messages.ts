// Why a report has no autofix, and what to do.
import type { NoFixCause } from "../verify/verdict.js";
import { MOST_FOLDERS } from "../workspace/discovery/workspace.js";

const BUILD = "Apply the suggestion, and run your build";

export function explain(cause: NoFixCause, nameFile: (fileName: string) => string): string {
  switch (cause.reason) {
    case "exports":
      return 'it changes an export that code outside this workspace may use. If none does, put `"private": true` in package.json or set `fixExports: true`';
    case "clash":
      return "it is safe alone, but not together with another pending fix. Run `--fix` again, or apply the suggestion";
    case "unsaved":
      return "other files must be checked first, which waits until this one is saved. Save it";
    case "files":
      return `more than ${String(cause.count)} files depend on it. Raise the \`maxProofFiles\` setting to check them all`;
    case "slices":
      return `other tsconfigs compile this file in more than ${String(cause.count)} different ways. Raise the \`maxProofFiles\` setting to check them all`;
    case "dependencies":
      return `its types depend on too much code to check. ${BUILD}`;
    case "workspace":
      return `the workspace has more than ${String(MOST_FOLDERS)} folders to search for its users. ${BUILD}`;
    case "config":
      return `${nameFile(cause.fileName)} cannot be read, and may hold users of this export. Mend or generate that file`;
    case "package":
      return `${nameFile(cause.fileName)} cannot be read, so this export may be published. Mend that file`;
    case "build":
      return `${nameFile(cause.fileName)} reads a build or a copy of this code, which cannot be checked. ${BUILD}`;
    case "unresolved":
      return `it depends on \`${cause.name}\`, which cannot be resolved. Build, generate or install that first`;
    case "stale":
      return `it depends on ${nameFile(cause.fileName)}, which is older than its package's sources. Build that first`;
    case "alias":
      return `its declarations would import \`${cause.name}\`, which a package that reads them cannot resolve. Import that by a relative path`;
    case "slice":
      return `under ${nameFile(cause.fileName)} it changes the type of an export, whose users there were not checked. ${BUILD}`;
    case "stricter":
      return `${nameFile(cause.fileName)} is stricter about \`null\` or \`undefined\` than the tsconfig of this lint. Lint with that one`;
    case "output":
      return `its import would add ${nameFile(cause.fileName)} to a build, or take it out. Move the type to a file that the build lists`;
    case "borrowed":
      return "it needs global types that only a referenced project loads, and that `tsc -b` may lack. Add them to `types` in this tsconfig";
    case "template":
      return `the template of ${nameFile(cause.fileName)} can see the change, and cannot be checked. ${BUILD}`;
    case "replacement":
      return `a build may load this module as ${nameFile(cause.fileName)}, whose users cannot be checked. ${BUILD}`;
    case "evaluated":
      return `Angular evaluates it for a decorator in ${nameFile(cause.fileName)}, and may reject the new form. ${BUILD}`;
    case "loading":
      return `it removes an import, by which Angular may load components in another way. ${BUILD}`;
    case "tool":
      return `components can see the change, and checking them takes \`${cause.name}\`. Install or update it`;
    case "translation":
      return `the edit cannot be checked in this component. ${BUILD}`;
    case "assertion":
      return "typescript-eslint's `no-unnecessary-type-assertion` would remove the new cast. Apply the suggestion, and list the type in that rule's `typesToIgnore`";
    case "needless":
      return "typescript-eslint's `--fix` may remove a cast or the like that only the new type needs. Apply the suggestion";
    case "documentation":
      return "the signature's doc comment would pass to the next member. Remove the comment";
    case "comment":
      return "it would lose a comment. Move the comment out of the type";
    case "directive":
      return "it would part a directive comment from its code. Apply the suggestion, and move the comment";
    case "generated":
      return "a tool writes this file, and would undo it. Have the linter ignore the file";
    case "depth":
      return `the code or its types are nested too deeply to check. ${BUILD}`;
  }
}
