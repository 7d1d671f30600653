// The least that a proof of the Nuxt project's fixes needs: the compiler's errors under each set of them that ESLint may
// make, with the components in translation. A set with an auto-imported name reaches all of the application's files.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";
import { createCheckingConfig, createProgram, editProgram, readConfig } from "./floor.js";

const isComponent = (fileName) => fileName.endsWith(".vue");
const toProgramName = (fileName) => (isComponent(fileName) ? `${fileName}.ts` : fileName);

function createTranslator(config, options) {
  const core = createRequire(config)("@vue/language-core");
  const { vueOptions } = core.createParsedCommandLine(ts, ts.sys, config);
  const plugin = core.createVueLanguagePlugin(ts, options, vueOptions, (id) => id);
  return (fileName, text) => {
    if (!isComponent(fileName)) return [fileName, text];
    const context = { getAssociatedScript: () => undefined };
    const root = plugin.createVirtualCode(fileName, "vue", ts.ScriptSnapshot.fromString(text), context);
    const { snapshot } = plugin.typescript.getServiceScript(root).code;
    return [toProgramName(fileName), snapshot.getText(0, snapshot.getLength())];
  };
}

/** `fixed` has the name and the new text of each file with a fix. */
export function createFloorConfig(folder, fixed) {
  return createCheckingConfig((own, linted) => {
    if (linted !== fixed.at(-1)[0]) return;
    const [application, config] = ["app", ".nuxt/tsconfig.app.json"].map((name) => path.join(folder, name));
    const settings = readConfig(config);
    const translate = createTranslator(config, settings.options);
    const sources = ts.sys.readDirectory(application, [".ts", ".vue"]);
    const components = new Map(
      sources.filter(isComponent).map((name) => translate(name, fs.readFileSync(name, "utf8"))),
    );
    const base = createProgram(
      { ...settings, rootNames: [...settings.rootNames, ...components.keys()] },
      own,
      components,
    );
    for (let mask = 1; mask < 2 ** fixed.length; mask += 1) {
      const chosen = fixed.filter((_, index) => (mask >> index) % 2 === 1);
      const names = chosen.map(([name]) => name);
      const program = editProgram(base, new Map(chosen.map(([name, text]) => translate(name, text))));
      for (const name of names.every(isComponent) ? names : sources) {
        const [error] = program.getSemanticDiagnostics(program.getSourceFile(toProgramName(name)));
        if (error) throw new Error(`${name}: ${ts.flattenDiagnosticMessageText(error.messageText, "\n")}`);
      }
    }
  });
}
