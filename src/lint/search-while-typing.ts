// While the user types in a large project, a rule searches again only the statements that an edit can bear on.
// Names decide that, so a report may wait until the file is saved. A saved text is always searched whole.
import ts from "typescript";
import { createSearchContext, type SearchContext } from "../analysis/search-context.js";
import { describeOtherFiles, isPlainSource, isSmallProject } from "../compiler/source-files.js";
import { getDeclaredNames, getStatementAt, overlaps } from "../compiler/syntax.js";
import { getSourceName } from "../frameworks/components.js";
import { defineCache } from "../host/caches.js";
import { append } from "../utils/collections.js";
import { memoize } from "../utils/memoize.js";
import { listWords } from "../utils/words.js";

interface StatementText {
  text: string;
  declared: readonly string[];
  words: ReadonlySet<string>;
  /** It is an import, an export list, or code that may narrow or merge with anything. */
  bearsOnAll: boolean;
}

interface LastSearch {
  otherFiles: string;
  statements: readonly StatementText[];
  reported: Set<string>;
}

/** By the file's name, and then by the rule with its options. */
const getLastSearches = defineCache(() => new Map<string, Map<string, LastSearch>>());

/** The context that a rule has to search. Call `rememberReports` with what it then reports. */
export function narrowToEdits(context: SearchContext, rule: string): SearchContext {
  const { host, program, file, limits } = context;
  const byFile = getLastSearches(host);
  if (!limits.isUnsaved || isSmallProject(program) || !isPlainSource(getSourceName(file))) {
    byFile.delete(file.fileName);
    return context;
  }
  const byRule = byFile.get(file.fileName) ?? new Map<string, LastSearch>();
  const last = byRule.get(rule);
  const search = {
    otherFiles: describeOtherFiles(program)(file),
    statements: readStatements(file),
    reported: new Set<string>(),
  };
  byFile.set(file.fileName, byRule.set(rule, search));
  if (last?.otherFiles !== search.otherFiles) return context;

  const related = findRelated(last.statements, search.statements);
  const isSearched = (statement: StatementText | undefined): boolean =>
    !related || !statement || related.has(statement) || last.reported.has(statement.text);
  const within = file.statements.filter((_, index) => isSearched(search.statements[index]));
  const includes = (node: ts.Node): boolean => within.some((statement) => overlaps(statement, node));
  return within.length < file.statements.length ? createSearchContext(context, program, file, includes) : context;
}

export function rememberReports({ host, file }: SearchContext, rule: string, nodes: readonly ts.Node[]): void {
  const search = getLastSearches(host).get(file.fileName)?.get(rule);
  for (const node of nodes) search?.reported.add(getStatementAt(file, node.getStart())?.getFullText() ?? "");
}

const readStatements = memoize((file: ts.SourceFile): StatementText[] =>
  file.statements.map((statement) => {
    const [text, declared] = [statement.getFullText(), getDeclaredNames(statement)];
    const bearsOnAll =
      ts.isModuleDeclaration(statement) || (declared.length === 0 && !ts.isExpressionStatement(statement));
    return { text, declared, words: new Set(listWords(text)), bearsOnAll };
  }),
);

/** The new statements, those that use what changed at any remove, and those that declare what all of these use. */
function findRelated(before: readonly StatementText[], now: readonly StatementText[]): Set<StatementText> | undefined {
  const subtract = (from: readonly StatementText[], others: readonly StatementText[]): StatementText[] => {
    const texts = new Set(others.map(({ text }) => text));
    return from.filter(({ text }) => !texts.has(text));
  };
  const related = new Set([...subtract(before, now), ...subtract(now, before)]);
  if ([...related].some(({ bearsOnAll }) => bearsOnAll)) return undefined;
  for (const { declared } of related)
    for (const user of now) if (declared.some((name) => user.words.has(name))) related.add(user);
  const declarers = new Map<string, StatementText[]>();
  for (const statement of now) for (const name of statement.declared) append(declarers, name, statement);
  for (const { words } of related)
    for (const word of words) for (const declarer of declarers.get(word) ?? []) related.add(declarer);
  return related;
}
