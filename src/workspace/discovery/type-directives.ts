// Asks the compiler which of the workspace's files a tsconfig takes in through `types` or `@types`.
import ts from "typescript";
import { getModuleLookups, type ModuleLookups } from "../../host/module-lookups.js";
import { memoize } from "../../utils/memoize.js";
import { getFolder, isInNodeModules, joinPaths } from "../../utils/paths.js";
import type { TsConfig } from "./tsconfig.js";
import type { Workspace } from "./workspace.js";

/** Their real paths. A link or a package.json may lead anywhere, whatever the name. */
export function findTypeFiles({ host }: Workspace, config: TsConfig): readonly string[] {
  return getResolver(getModuleLookups(host))(config);
}

const getResolver = memoize(({ system }: ModuleLookups) =>
  memoize(({ path, options }: TsConfig): string[] => {
    const importer = joinPaths(getFolder(path), "index.ts");
    const isOwn = (name: string): boolean =>
      options.types !== undefined ||
      (ts.getEffectiveTypeRoots(options, {}) ?? []).some(
        (root) => system.directoryExists(`${root}/${name}`) && !isInNodeModules(system.realpath(`${root}/${name}`)),
      );
    return ts
      .getAutomaticTypeDirectiveNames(options, system)
      .filter(isOwn)
      .flatMap((name) => {
        const found = ts.resolveTypeReferenceDirective(name, importer, options, system).resolvedTypeReferenceDirective;
        return found?.resolvedFileName === undefined ? [] : system.realpath(found.resolvedFileName);
      })
      .filter((fileName) => !isInNodeModules(fileName));
  }),
);
