/** A problem that the user can put right. The command prints its message without a stack trace, and exits with 2. */
export class CommandError extends Error {
  override readonly name = "CommandError";
}

/** It goes by name, because the command ships as two bundles, and each has its own copy of the class. */
export function isCommandError(error: unknown): error is CommandError {
  return error instanceof Error && error.name === "CommandError";
}

/** The first line of what was thrown. The rest is usually a stack trace or a list of paths. */
export function firstLineOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split("\n", 1).join("");
}
