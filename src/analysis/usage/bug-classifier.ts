// How a rule tells the errors that show a bug in the code from those that show a need for the old type.
import type ts from "typescript";

/** An error of the rewritten program, at its place in the text as it is now. */
export interface PlacedError {
  file: ts.SourceFile;
  position: number;
  length?: number;
  code?: number;
  /** The node that it is on in the rewritten program, whose checker knows what was expected there. */
  getRewritten?: () => { checker: ts.TypeChecker; node: ts.Node };
}

export interface Bug {
  /** The faulty code: the callee of a wrong call, or the read of a missing member. */
  node: ts.Node;
  /** It is a bug even if other code needs the old type. */
  isCertain: boolean;
}

export interface BugClassifier {
  classify: (error: PlacedError) => Bug | undefined;
  /** The same for an error in another program, about whose nodes the rule's own checker must not be asked. */
  classifyIn?: (program: ts.Program, error: PlacedError) => Bug | undefined;
  /** Some error may be a bug even if others show a need, so all must be seen. */
  mayHideCertainBug?: boolean;
  /** The rewrite is tried only for a bug at one of these, so the screen need compile nothing else. */
  places?: readonly ts.Node[];
}
