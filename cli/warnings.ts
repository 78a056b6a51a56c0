/**
 * Hides the process warnings that are advice about a project's own ESLint config, which the command does not use:
 * ESLint's about an `.eslintignore` file, and the plugin's about a file without types, which the summary names anyway.
 */
export function hideConfigWarnings(): void {
  // Node prints warnings through a listener of its own.
  const printers = process.listeners("warning");
  process.removeAllListeners("warning");
  process.on("warning", (warning: Error & { code?: string }) => {
    if (warning.name === "ESLintIgnoreWarning" || warning.code === "PRODUCT_TYPES_NO_TYPES") return;
    for (const print of printers) print(warning);
  });
}
