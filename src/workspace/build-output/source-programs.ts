// The forms in which a program is proved: as it is, on the sources behind the builds that it reads, or both.
import type ts from "typescript";
import { getConfigPath, readWrittenOptions } from "../../compiler/options.js";
import { getRealPath } from "../../host/disk.js";
import { lazy } from "../../utils/memoize.js";
import type { Config } from "../discovery/tsconfig.js";
import type { Workspace } from "../discovery/workspace.js";
import type { Recipe } from "../programs/build-program.js";
import { createLister, getGraph, type Graph } from "../programs/file-list.js";
import { findOnSources, isOutputOf, type OnSources } from "./implied-references.js";

export class Forms {
  private readonly builders = new Set<Config>();
  private readonly listFiles: (recipe: Recipe) => Graph;

  constructor(
    private readonly workspace: Workspace,
    private readonly ours: ts.Program,
  ) {
    this.listFiles = createLister(workspace.host, ours);
  }

  /** Our program on sources, if it reads a build. */
  readonly findOurs: () => Recipe | undefined = lazy(() => {
    const options = readWrittenOptions(this.ours.getCompilerOptions());
    const [fileNames, references] = [this.ours.getRootFileNames(), this.ours.getProjectReferences() ?? []];
    const key = `${getConfigPath(options) ?? "tsconfig.json"} (ours)`;
    return this.find({ key, options, fileNames, references }, () => getGraph(this.ours))?.recipe;
  });

  /** The last reads the fewest builds. */
  list(recipe: Recipe): Recipe[] {
    const onSources = this.find(recipe, () => this.listFiles(recipe));
    if (!onSources) return [recipe];
    return onSources.hidesOwnFiles ? [recipe, onSources.recipe] : [onSources.recipe];
  }

  /** Whether a form so far has sources in the place of this declaration file. */
  hasReplaced(fileName: string): boolean {
    return [...this.builders].some((builder) => isOutputOf(builder, getRealPath(fileName)));
  }

  private find(recipe: Recipe, getGiven: () => Graph): OnSources | undefined {
    const onSources = findOnSources(this.workspace, recipe, getGiven, this.listFiles);
    for (const builder of onSources?.builders ?? []) this.builders.add(builder);
    return onSources;
  }
}
