// What became of the objects that a test of the proof offers.

/** "fix", "silent", or the reason why the report has no autofix. */
export function getOutcome(message) {
  return message?.fix ? "fix" : (message?.message.split("No autofix: ")[1] ?? "silent");
}

/** The outcomes for the first two lines, where such a test has its tricky object and a harmless one. */
export function getOutcomes(messages) {
  return [1, 2].map((line) => getOutcome(messages.find((message) => message.line === line)));
}
