// A program that reads a sibling's build output is also proved on that sibling's sources, or on those alone.
import type ts from "typescript";
import { getConfigPath, readWrittenOptions } from "../../compiler/options.js";
import { getRealPath } from "../../host/file-identity.js";
import { lazy } from "../../utils/memoize.js";
import type { TsConfig } from "../discovery/tsconfig.js";
import type { Workspace } from "../discovery/workspace.js";
import type { ProgramConfig } from "../programs/build-program.js";
import { createLister, type FileList } from "../programs/file-list.js";
import { findOnSources, isOutputOf, type OnSources } from "./implied-references.js";

export class SourcePrograms {
  private readonly builders = new Set<TsConfig>();
  private readonly listFiles: (programConfig: ProgramConfig) => FileList;

  constructor(
    private readonly workspace: Workspace,
    private readonly ours: ts.Program,
  ) {
    this.listFiles = createLister(workspace.host, ours);
  }

  /** Our program on sources, if it reads a build. */
  readonly findOurs: () => ProgramConfig | undefined = lazy(() => {
    const options = readWrittenOptions(this.ours.getCompilerOptions());
    const [fileNames, references] = [this.ours.getRootFileNames(), this.ours.getProjectReferences() ?? []];
    const key = `${getConfigPath(options) ?? "tsconfig.json"} (ours)`;
    return this.find({ key, options, fileNames, references }, this.ours)?.programConfig;
  });

  /** The last reads the fewest builds. `built` is the given one, where that is at hand. */
  list(programConfig: ProgramConfig, built?: ts.Program): ProgramConfig[] {
    const onSources = this.find(programConfig, built);
    if (!onSources) return [programConfig];
    return onSources.hidesOwnFiles ? [programConfig, onSources.programConfig] : [onSources.programConfig];
  }

  /** Whether a program listed so far has sources in the place of this declaration file. */
  hasReplaced(fileName: string): boolean {
    return [...this.builders].some((builder) => isOutputOf(builder, getRealPath(fileName)));
  }

  private find(programConfig: ProgramConfig, built: ts.Program | undefined): OnSources | undefined {
    const onSources = findOnSources(this.workspace, programConfig, this.listFiles, built);
    for (const builder of onSources?.builders ?? []) this.builders.add(builder);
    return onSources;
  }
}
