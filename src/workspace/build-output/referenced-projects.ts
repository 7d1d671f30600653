// The projects that a program references, as their own builds see them.
import type ts from "typescript";
import { getImportedFileNames } from "../../compiler/import-graph.js";
import { getReferencedProjects } from "../../compiler/source-files.js";
import type { Host } from "../../host/host.js";
import { memoize } from "../../utils/memoize.js";
import { toLinkedOptions } from "../discovery/dependent-projects.js";
import { buildProgram } from "../programs/build-program.js";
import { createLister } from "../programs/file-list.js";
import { toSlice } from "../programs/slices.js";

type Project = ts.ResolvedProjectReference;

export function findProjectOf(projects: readonly Project[], fileName: string): Project | undefined {
  return projects.find(({ commandLine }) => commandLine.fileNames.includes(fileName));
}

/** A project's slice for some of its files. The program is kept apart from those with another `purpose`. */
export function buildReferenced(
  host: Host,
  program: ts.Program,
  project: Project,
  held: readonly string[],
  texts: ReadonlyMap<string, string>,
  purpose: string,
): ts.Program {
  const { options, fileNames, projectReferences = [] } = project.commandLine;
  const suppliers = (getBuildOrder(program).get(project) ?? []).map(({ sourceFile }) => ({
    path: sourceFile.fileName,
  }));
  const references = [...projectReferences, ...suppliers];
  const programConfig = { key: project.sourceFile.fileName, options: toLinkedOptions(options), fileNames, references };
  const slice = toSlice(programConfig, createLister(host, program)(programConfig), held);
  return buildProgram(host, { ...slice, key: `${programConfig.key} (${purpose})` }, texts);
}

/** Each project after those that it needs, with the ones among them whose builds it imports without a reference. */
export const getBuildOrder = memoize((program: ts.Program): ReadonlyMap<Project, Project[]> => {
  const projects = getReferencedProjects(program);
  const owners = new Map(projects.flatMap((project) => project.commandLine.fileNames.map((name) => [name, project])));
  const [seen, order] = [new Set<Project>(), new Map<Project, Project[]>()];
  const visit = (project: Project | undefined): void => {
    if (!project || seen.has(project)) return;
    seen.add(project);
    const own = new Set(project.commandLine.fileNames);
    const imported = [...own]
      .flatMap((name) => program.getSourceFile(name) ?? [])
      .flatMap((file) => [...getImportedFileNames(program, file).values()])
      .flatMap((name) => (own.has(name) ? [] : (owners.get(name) ?? [])));
    const suppliers = [...new Set(imported)].filter((each) => !project.references?.includes(each));
    for (const next of [...(project.references ?? []), ...suppliers]) visit(next);
    order.set(
      project,
      suppliers.filter((each) => order.has(each)),
    );
  };
  for (const project of projects) visit(project);
  return order;
});
