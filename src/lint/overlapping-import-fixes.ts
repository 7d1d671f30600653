// A fix that adds an import spans the text from the imports on, so ESLint makes one such fix in each of its ten passes.
import type { Edit } from "../edits/edit.js";
import type { Report } from "./report.js";

/** It leaves ESLint a pass for the fixes in between, and one for what follows from them. */
const MOST_PASSES = 8;

/** Where the passes would not do, each such fix makes the others too. A file's autofixes are proved together. */
export function joinImportFixes(reports: readonly Report[], isEnabled: (report: Report) => boolean): Report[] {
  const getImports = ({ autofix }: Report): Edit[] => autofix?.edits.filter((edit) => edit.addsImport) ?? [];
  const importing = reports.filter((report) => getImports(report).length > 0 && isEnabled(report));
  if (new Set(importing.flatMap(getImports).map(({ text }) => text)).size <= MOST_PASSES) return [...reports];

  // A module gets one new statement. The next pass adds the other names to it.
  const statements = new Map<string, string>();
  const isFirstStatement = ({ addsImport, text }: Edit): boolean => {
    if (!addsImport?.isStatement) return true;
    if (!statements.has(addsImport.specifier)) statements.set(addsImport.specifier, text);
    return statements.get(addsImport.specifier) === text;
  };
  const joined = importing.filter((report) => getImports(report).every(isFirstStatement));
  const edits = joined.flatMap(({ autofix }) => autofix?.edits ?? []);
  return reports.map((report) =>
    report.autofix && joined.includes(report) ? { ...report, autofix: { ...report.autofix, edits } } : report,
  );
}
