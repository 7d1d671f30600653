// The least that any proof needs: the compiler's errors for each fixed file and for the files that name a fixed export,
// under each tsconfig that compiles the file with other options. It searches for nothing, and compares no types.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

const OUTPUT_OPTION =
  /^(?:configFilePath|pathsBasePath|out|rootDir|tsBuildInfo|incremental|composite|noEmit|\w*[sS]ourceMap)/;

export function readConfig(config) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const { fileNames, options, projectReferences } = ts.getParsedCommandLineOfConfigFile(config, undefined, host);
  return { rootNames: fileNames, options, projectReferences };
}

const describeOptions = (options) =>
  JSON.stringify(
    Object.entries(options)
      .filter(([name]) => !OUTPUT_OPTION.test(name))
      .sort(),
  );

export function applyFixes(text, fixes) {
  let end = text.length;
  for (const { range, text: written } of fixes.toSorted((left, right) => right.range[0] - left.range[0])) {
    if (range[1] > end) continue;
    text = text.slice(0, range[0]) + written + text.slice(range[1]);
    end = range[0];
  }
  return text;
}

/** The exported variables and types in whose declarations a report stands. */
function findFixedExports(file, messages) {
  const positions = messages.map(({ line, column }) => file.getPositionOfLineAndCharacter(line - 1, column - 1));
  return file.statements
    .filter((statement) => positions.some((position) => statement.pos <= position && position < statement.end))
    .filter(({ modifiers }) => modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword))
    .flatMap((statement) =>
      ts.isVariableStatement(statement)
        ? statement.declarationList.declarations
        : ts.isInterfaceDeclaration(statement)
          ? [statement]
          : [],
    )
    .map(({ name }) => name.getText(file));
}

/** For each of `fixed`, a `{ filePath, config, messages }`, its new text and the files to check under each tsconfig. */
export function planChecks(configs, fixed) {
  const plan = {};
  for (const config of fixed.length > 0 ? configs : []) {
    const program = ts.createProgram(readConfig(config));
    for (const { filePath, config: own, messages } of fixed) {
      const file = program.getSourceFile(filePath);
      if (!file) continue;
      const fixes = messages.map(({ fix }) => fix);
      const entry = (plan[filePath] ??= { text: applyFixes(file.text, fixes), checks: [] });
      const names = findFixedExports(file, messages);
      const users = program
        .getSourceFiles()
        .filter(
          ({ fileName, text }) => !fileName.includes("/node_modules/") && names.some((name) => importsName(text, name)),
        );
      const isAlike = describeOptions(program.getCompilerOptions()) === describeOptions(readConfig(own).options);
      if (config === own || !isAlike)
        entry.checks.push({
          config: config === own ? undefined : config,
          fileNames: [filePath, ...users.map(({ fileName }) => fileName)],
        });
    }
  }
  return plan;
}

function importsName(text, name) {
  return [...text.matchAll(/^import [^"']*/gm)].some(([clause]) => clause.split(/[^\w$]+/).includes(name));
}

/** A program that takes over the parsed files of `donor`, but for those that `texts` has. */
export function createProgram(settings, donor, texts = new Map(), oldProgram = undefined) {
  const disk = ts.createCompilerHost(settings.options);
  const getSourceFile = (name, options) => {
    if (texts.has(name)) return ts.createSourceFile(name, texts.get(name), options);
    const file = donor.getSourceFile(name);
    return file?.redirectInfo?.unredirected ?? file ?? disk.getSourceFile(name, options);
  };
  const fileExists = (name) => texts.has(name) || disk.fileExists(name);
  return ts.createProgram({ ...settings, host: { ...disk, getSourceFile, fileExists }, oldProgram });
}

export function editProgram(base, texts) {
  const settings = {
    rootNames: base.getRootFileNames(),
    options: base.getCompilerOptions(),
    projectReferences: base.getProjectReferences(),
  };
  return createProgram(settings, base, texts, base);
}

/** An ESLint config that makes the checks of a plan, each when its file is linted. */
export function createFloorConfig(planFile) {
  const plan = JSON.parse(fs.readFileSync(planFile, "utf8"));
  const others = new Map();
  return createCheckingConfig((own, fileName) => {
    for (const { config, fileNames } of plan[fileName]?.checks ?? []) {
      if (config && !others.has(config)) others.set(config, createProgram(readConfig(config), own));
      const program = editProgram(config ? others.get(config) : own, new Map([[fileName, plan[fileName].text]]));
      for (const name of fileNames) program.getSemanticDiagnostics(program.getSourceFile(name));
    }
  });
}

/** An ESLint config that calls `check` with the parser's program and the name of each linted file. */
export function createCheckingConfig(check) {
  const create = ({ filename, sourceCode }) => ({
    "Program:exit": () => check(sourceCode.parserServices.program, path.resolve(filename)),
  });
  return { plugins: { bench: { rules: { floor: { create } } } }, rules: { "bench/floor": "error" } };
}
