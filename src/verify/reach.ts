// Follows a change from unit to unit, forwards to the code that it can affect, and backwards to what that code rests on.
import ts from "typescript";
import {
  getDependents,
  getImportedFileNames,
  getImporters,
  getProjectFiles,
  getProjectFilesByName,
} from "../workspace/files.js";
import { memoize } from "../workspace/memoize.js";
import { getNames, hasModifier, isAmbientBlock } from "../workspace/syntax.js";
import { ALL, getOutline, getUnitAt, importKey, isSealed, parseKey, type Unit } from "./units.js";

export interface Reach {
  /** Every unit in which a type can change, nearest first. */
  units: ReadonlySet<Unit>;
  /** The files in which the type of an export or a global can change. */
  exportingFiles: ReadonlySet<ts.SourceFile>;
}

/** All the code that can see a change to the types of `nodes`. */
export function getReach(program: ts.Program, nodes: readonly ts.Node[]): Reach {
  const units = new Set<Unit>();
  const reshaped = new Set<Unit>();
  const exportingFiles = new Set<ts.SourceFile>();
  const changedExports = new Set<string>();

  function touch(unit: Unit, isReshaped: boolean): void {
    if (isReshaped) reshaped.add(unit);
    if (units.has(unit)) return;
    units.add(unit);
    for (const name of unit.narrows) {
      // Only the statement that follows is narrowed here; the chain goes on through what it reshapes.
      for (const user of getOutline(unit.file).usersOf.get(name) ?? []) {
        units.add(user);
        if (user.uses.get(name)) reshaped.add(user);
      }
    }
  }

  function touchUsers(file: ts.SourceFile, key: string): void {
    for (const user of getOutline(file).usersOf.get(key) ?? []) touch(user, user.uses.get(key) === true);
  }

  function changeExport(file: ts.SourceFile, name: string): void {
    const id = importKey(file.fileName, name);
    if (changedExports.has(id)) return;
    changedExports.add(id);
    exportingFiles.add(file);
    for (const importer of getImporters(program, file)) {
      const { usersOf, stars } = getOutline(importer);
      for (const [specifier, fileName] of getImportedFileNames(program, importer)) {
        if (fileName !== file.fileName) continue;
        const keys =
          name === ALL
            ? [...usersOf.keys()].filter((key) => parseKey(key).specifier === specifier)
            : [importKey(specifier, name), importKey(specifier, ALL)];
        for (const key of keys) touchUsers(importer, key);
        if (stars.includes(specifier)) changeExport(importer, name);
      }
    }
  }

  for (const node of nodes) {
    const unit = getUnitAt(node.getSourceFile(), node.getStart());
    if (unit) touch(unit, canReshapeUnit(program, node));
  }
  for (const unit of reshaped) {
    const isGlobal = !ts.isExternalModule(unit.file) && unit.declares.length > 0;
    if (isGlobal) exportingFiles.add(unit.file);
    if (mergesIntoOtherFiles(program, unit)) {
      exportingFiles.add(unit.file);
      for (const file of getProjectFiles(program)) for (const other of getOutline(file).units) units.add(other);
      break;
    }
    for (const name of unit.declares) {
      for (const twin of getOutline(unit.file).declarersOf.get(name) ?? []) touch(twin, true);
      for (const file of isGlobal ? getProjectFiles(program) : [unit.file]) {
        if (file === unit.file || file.text.includes(name)) touchUsers(file, name);
      }
    }
    for (const name of unit.exports) changeExport(unit.file, name);
  }
  return { units, exportingFiles };
}

function canReshapeUnit(program: ts.Program, node: ts.Node): boolean {
  for (let inner = node; !ts.isSourceFile(inner); inner = inner.parent) {
    if (isSealed(inner) || (ts.isPropertyDeclaration(inner) && isKeptInside(program, inner))) return false;
  }
  return true;
}

/** Whether a private field shows in no inferred type, and nobody goes round `private` with brackets. */
function isKeptInside(program: ts.Program, field: ts.PropertyDeclaration): boolean {
  const { name } = field;
  if (!ts.isMemberName(name)) return false;
  if (ts.isIdentifier(name) && !hasModifier(field, ts.SyntaxKind.PrivateKeyword)) return false;
  const file = field.getSourceFile();
  const isExposed = (use: ts.Node): boolean =>
    use !== name &&
    !ts.findAncestor(use, (outer) => (outer === field.parent || ts.isSourceFile(outer) ? "quit" : isSealed(outer)));
  if (getNames(file, name.text).some(isExposed)) return false;
  const quotedNames = ['"', "'", "`"].map((quote) => quote + name.text + quote);
  return !getDependents(program, file).some(({ text }) => quotedNames.some((quoted) => text.includes(quoted)));
}

/** Such a declaration is seen by code that never names it. */
export function mergesIntoOtherFiles(program: ts.Program, { node, file }: Unit): boolean {
  if (isAmbientBlock(node)) return true;
  if (ts.isExternalModule(file) || !(ts.isInterfaceDeclaration(node) || ts.isModuleDeclaration(node))) return false;
  const declarations = program.getTypeChecker().getSymbolAtLocation(node.name)?.declarations ?? [];
  return declarations.some((declaration) => declaration.getSourceFile() !== file);
}

const getScripts = memoize((program: ts.Program): ts.SourceFile[] =>
  getProjectFiles(program).filter((file) => !ts.isExternalModule(file) && !(file.flags & ts.NodeFlags.JsonFile)),
);

/** The code among `units`, and every unit of the project from which a type can flow into them. */
export function getSources(program: ts.Program, units: ReadonlySet<Unit>): Set<Unit> {
  // An import or export only passes a name on. What lies behind it matters once real code uses it, and is found then.
  const isCode = ({ node }: Unit): boolean => ts.isStatement(node) || ts.isSourceFile(node);
  const sources = new Set([...units].filter(isCode));
  const followed = new Map<ts.SourceFile, Set<string>>();
  const add = (found: readonly Unit[] = []): void => {
    for (const unit of found) sources.add(unit);
  };

  function follow(file: ts.SourceFile, key: string): void {
    const keys = followed.get(file) ?? new Set();
    if (keys.has(key)) return;
    followed.set(file, keys.add(key));
    const { name, specifier } = parseKey(key);
    if (specifier === undefined) {
      const local = getOutline(file).declarersOf.get(name);
      add(local);
      if (!local) for (const script of getScripts(program)) add(getOutline(script).declarersOf.get(name));
      return;
    }
    const imported = getProjectFilesByName(program).get(getImportedFileNames(program, file).get(specifier) ?? "");
    if (!imported) return;
    const { exportersOf, stars } = getOutline(imported);
    for (const exported of name === ALL ? exportersOf.keys() : [name, ALL]) add(exportersOf.get(exported));
    for (const star of stars) follow(imported, importKey(star, name));
  }

  for (const unit of sources) {
    const isWhollyNeeded = units.has(unit) || unit.narrows.length > 0;
    for (const [key, shapesUnit] of unit.uses) if (shapesUnit || isWhollyNeeded) follow(unit.file, key);
    for (const name of unit.declares) follow(unit.file, name);
  }
  return sources;
}
