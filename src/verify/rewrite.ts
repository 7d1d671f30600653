import type ts from "typescript";
import type { Edit } from "../rewrite/edit.js";
import type { Trial } from "./trial.js";

/** A change to the code, with the terms on which the verifier judges it. */
export interface Rewrite {
  edits: readonly Edit[];
  /** The nodes whose types the edits change. The verifier checks all code that can see them. */
  subjects: readonly ts.Node[];
  /**
   * What may happen to the types of other code. None of these lets a type turn into `any` or `never`.
   * - `"narrow"`: they may become more precise.
   * - `"narrow-shape"`: likewise, but no member is pinned to its first value, because unseen code may write to it.
   * - `"keep"`: they stay, but for an `any` or an index signature that goes away.
   * - `"free"`: they change as they will, and so may the JavaScript. For suggestions only.
   */
  types: "narrow" | "narrow-shape" | "keep" | "free";
  /** Whether the exports of the edited files may change. Asked only if they would. */
  mayChangeExports: () => boolean;
  /** The edits add code that runs: a helper call, its declaration or its import. */
  addsCode?: boolean;
  /** Compiler errors that must be gone afterwards. */
  cures?: readonly ts.Diagnostic[];
  /** Tells an error that shows a bug in the code from one that shows that the code needs the old type. */
  classify?: (error: Fault) => Bug | undefined;
  /** One more condition, asked of the rewritten program. */
  confirm?: (trial: Trial) => boolean;
}

export interface Bug {
  /** The faulty code: the callee of a wrong call, or the read of a missing member. */
  node: ts.Node;
  /** It is a bug even if other code needs the old type. */
  isCertain: boolean;
}

/** One way in which a trial breaks the promise of `--fix`. */
export interface Fault {
  kind: "error" | "type" | "emit" | "exports" | "conflict" | "unconfirmed";
  file: ts.SourceFile;
  /** In the text as it is now. */
  position: number;
  message: string;
  /** The compiler's code for an error. */
  code?: number;
}

export type Doubt = "exports" | "clash" | "stale" | "component" | "files" | "neighbours" | "depth";

export type Verdict =
  | { kind: "safe" }
  /** `code`: the faulty code. `isNeeded`: other code needs the old type, so the rewrite is no cure. */
  | { kind: "bug"; fault: Fault; code: string; isNeeded: boolean }
  | { kind: "unverified"; doubt: Doubt }
  | { kind: "unsafe"; fault: Fault };

/** Past these counts a rewrite is offered as a suggestion only. */
export const LIMITS = {
  /** Files that can see one rewrite. */
  files: 5000,
  /** Rewrites in other files that can meet those of one file. */
  neighbours: 1000,
} as const;
