// Holds a rewrite to the promise of `--fix` with the compiler alone. It shares no code with the verifier.
import path from "node:path";
import ts from "typescript";

/** The files that have been parsed, by name, for the next compilation to share. */
const parsed = new Map();
const MOST_PARSED = 10_000;

/** Compiles the project in `folder`, with the texts of `overlay` in the place of its files. `checked` limits the errors to some files. */
export function compile(folder, overlay = {}, checked = undefined, tsconfig = "tsconfig.json") {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const forEmit = {
    noEmit: false,
    noEmitOnError: false,
    emitDeclarationOnly: false,
    removeComments: true,
    outDir: path.join(folder, "out"),
    rootDir: folder,
  };
  const config = ts.getParsedCommandLineOfConfigFile(path.join(folder, tsconfig), forEmit, host);
  const compilerHost = ts.createCompilerHost(config.options, true);
  compilerHost.getSourceFile = (name, options) => {
    if (name.includes("/typescript/lib/") && parsed.has(name)) return parsed.get(name);
    if (parsed.size > MOST_PARSED) parsed.clear();
    const text = overlay[path.relative(folder, name)]?.replace(/^\uFEFF/, "") ?? ts.sys.readFile(name);
    if (text === undefined) return undefined;
    // The compiler marks a file's names as used, so a project that checks for unused ones gets fresh files.
    const isReusable = parsed.get(name)?.text === text && !config.options.noUnusedLocals;
    if (!isReusable) parsed.set(name, ts.createSourceFile(name, text, options, true));
    return parsed.get(name);
  };
  const program = ts.createProgram(config.fileNames, config.options, compilerHost);
  const sources = config.fileNames.flatMap((name) => program.getSourceFile(name) ?? []);
  const isChecked = ({ fileName }) => checked?.includes(path.relative(folder, fileName)) ?? true;
  const diagnostics = sources
    .filter(isChecked)
    .flatMap((source) => [
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
      ...(config.options.declaration ? program.getDeclarationDiagnostics(source) : []),
    ]);
  const errors = diagnostics.map((diagnostic) => {
    const text = ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n");
    const file = path.relative(folder, diagnostic.file.fileName);
    const { line } = diagnostic.file.getLineAndCharacterOfPosition(diagnostic.start);
    return { file, line: line + 1, codes: getCodes(diagnostic), text, key: `${file} TS${diagnostic.code}` };
  });
  return { program, folder, sources, errors };
}

function getCodes({ code, messageText, next = [] }) {
  return [code, ...(typeof messageText === "string" ? next : [messageText]).flatMap(getCodes)];
}

/** The errors of `after` beyond those of `before`, counted by file and code, since lines and type names move. */
export function findAddedErrors(before, after) {
  const left = [...before.errors];
  const take = (matches) => {
    const index = left.findIndex(matches);
    return index >= 0 && left.splice(index, 1);
  };
  return after.errors
    .filter((error) => !take(({ key, text }) => key === error.key && text === error.text))
    .filter((error) => !take(({ key }) => key === error.key))
    .map(({ key, line, text }) => `${key} on line ${line}: ${text}`);
}

/** The output files by name, of all sources or of some. Each is given as its tree, in which parentheses and layout do not count. */
export function emit({ program, folder }, names = undefined) {
  const output = new Map();
  // Types show in the JavaScript of a file that was not edited only through decorators.
  const isChosen = ({ fileName, text }) =>
    names.includes(path.relative(folder, fileName)) ||
    (program.getCompilerOptions().emitDecoratorMetadata && /^\s*@\w/m.test(text));
  for (const source of names ? program.getSourceFiles().filter(isChosen) : [undefined])
    program.emit(source, (name, text) => output.set(name, describeTree(name, text)));
  return output;
}

function describeTree(name, text) {
  const describe = (node) => {
    if (ts.isParenthesizedExpression(node)) return describe(node.expression);
    if (ts.isExportDeclaration(node) && node.getText() === "export {};") return "";
    // The compiler orders a union by when it first met each member, which any edit can change.
    if (ts.isUnionTypeNode(node)) return node.types.map(describe).sort().join("|");
    let children = "";
    ts.forEachChild(node, (child) => void (children += describe(child)));
    return `${node.kind}${node.operator ?? ""}(${children || node.getText()})`;
  };
  return describe(ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true));
}

export function findChangedOutput(before, after, names = undefined) {
  const [oldOutput, newOutput] = [emit(before, names), emit(after, names)];
  return [...oldOutput].filter(([name, text]) => newOutput.get(name) !== text).map(([name]) => name);
}

/** The types of the variables and aliases whose names start with "same". */
function getPinnedTypes({ program, sources }) {
  const checker = program.getTypeChecker();
  const pinned = {};
  const visit = (node) => {
    if ((ts.isVariableDeclaration(node) || ts.isTypeAliasDeclaration(node)) && /^same/i.test(node.name.getText())) {
      const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias;
      const text = checker.typeToString(checker.getTypeAtLocation(node.name), undefined, flags);
      pinned[`${node.getSourceFile().fileName} ${node.name.text}`] = text.split(" | ").sort().join(" | ");
    }
    ts.forEachChild(node, visit);
  };
  sources.forEach(visit);
  return pinned;
}

/** A line `// rejects: code` or `// accepts: code` is a later edit, and says how the compiler must take it. */
function* checkLaterEdits(folder, files, errorCount) {
  for (const [name, text] of Object.entries(files)) {
    for (const { 0: line, 1: verdict, 2: code, index } of text.matchAll(/\/\/ (rejects|accepts): (.*)/g)) {
      const edited = text.slice(0, index) + code + text.slice(index + line.length);
      const isRejected = compile(folder, { ...files, [name]: edited }).errors.length > errorCount;
      if (isRejected !== (verdict === "rejects")) yield `it is not true that the compiler ${verdict}: ${code}`;
    }
  }
}

/** Every way in which going from the texts `before` to the texts `after` breaks the promise. */
export function findBrokenPromises(folder, before, after, { addsCode = false, changesExports = false } = {}) {
  const [old, rewritten] = [compile(folder, before), compile(folder, after)];
  const broken = findAddedErrors(old, rewritten);
  for (const name of findChangedOutput(old, rewritten)) {
    if (!(/\.d\.[cm]?ts$/.test(name) ? changesExports : addsCode)) broken.push(`${path.basename(name)} changed`);
  }
  const newTypes = getPinnedTypes(rewritten);
  for (const [name, type] of Object.entries(getPinnedTypes(old))) {
    if (newTypes[name] !== type) broken.push(`${name} went from ${type} to ${newTypes[name]}`);
  }
  for (const [name, text] of Object.entries(before)) {
    const lost = (text.match(/\/\/.*|\/\*[^]*?\*\//g) ?? []).filter((comment) => !after[name].includes(comment));
    broken.push(...lost.filter((comment) => !comment.includes("@ts-")).map((comment) => `lost ${comment}`));
    if (text.includes("\r\n") && /[^\r]\n/.test(after[name])) broken.push(`${name} has mixed line ends`);
  }
  return [...broken, ...checkLaterEdits(folder, after, rewritten.errors.length)];
}
