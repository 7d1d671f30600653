import { dedent } from "./project.js";

/** A project in which every rule has something to say. Its one compiler error is cured by `--fix`. */
export const SAMPLE = {
  "src/model.ts": dedent(`
    export interface Row { id: string }
    export interface Options { verbose?: boolean; [name: string]: any }
    export interface Jobs { run(): void; [name: string]: () => void }
    export const ports: Readonly<Record<string, number>> = { web: 80 };
    export const mime: Record<string, string> = { css: "text/css" };`),
  "src/main.ts": dedent(`
    import { mime, ports, type Jobs, type Options, type Row } from "./model";
    declare function log(fields: Record<string, unknown>): void;
    declare function start(options: Options): void;
    export const keep = (row: Row) => log(row);
    export const all = { mime, web: ports.web };
    export const lookUp = (name: string) => all.mime[name];
    export class Shell implements Jobs {
      [name: string]: () => void;
      run() {}
    }
    export class Task {
      title = "";
      constructor(values: object) { Object.assign(this, values); }
      toJSON(): any { return { title: this.title }; }
    }
    export const row = { id: "a" } as Row;
    export const restart = (load: () => Options) => start(load);
    export const colourOf = (options: Options): string => options.colour;`),
};

/** Texts that the sample holds after `--fix` with `strict`. */
export const SAMPLE_FIXES = [
  "export type Row = { id: string };",
  "{ web: 80 } as const satisfies Readonly<Record<string, number>>",
  "mime: Record<string, string> =",
  "implements Pick<Jobs, keyof Shell>, NamedMembers<Jobs>",
  `{ id: "a" } satisfies Row`,
];

/** The rules that still report on it then, with a suggestion. */
export const SAMPLE_LEFT = [
  "no-non-object-argument",
  "no-unchecked-object-assign",
  "no-unsafe-index-signature",
  "no-widening-return",
];
