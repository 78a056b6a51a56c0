/** Why a file could not be checked. Files with the same cause are listed together. */
export interface Obstacle {
  readonly cause: string;
  readonly remedy: string;
  /** What is particular to the file. */
  readonly detail?: string;
}

export const brokenConfig = (error: string): Obstacle => ({
  cause: `The TypeScript config is broken. ${error}`,
  remedy: "Correct the config, or install the package that it extends.",
});

export const COMPONENT_FILE: Obstacle = {
  cause: "The command does not read Vue, Svelte or Astro files.",
  remedy: 'Lint them with an ESLint config, as under "Vue and Svelte" in this package\'s docs/setups.md.',
};

export const notInstalled = (name: string): Obstacle => ({
  cause: `The import of ${name} does not resolve.`,
  remedy: `Install ${name}, or the project's dependencies.`,
});

export const withoutTypes = (name: string): Obstacle => ({
  cause: `The import of ${name} does not lead to that package's types.`,
  remedy: "Install a version with types, and remove any `declare module` or `paths` entry that hides them.",
});

export const requiredInTypeScript = (name: string): Obstacle => ({
  cause: `A call of \`require\` loads ${name}, and has no types in a TypeScript file.`,
  remedy: "Use `import` instead.",
});

export const unsupportedVersion = (name: string, version: string): Obstacle => ({
  cause: `The rules do not know version ${version} of ${name}.`,
  remedy: "Install one of the versions that this package's docs/setups.md lists.",
});

export const syntaxError = (detail: string): Obstacle => ({
  cause: "The TypeScript parser rejects the syntax.",
  remedy: "Correct the syntax. Flow's types and template placeholders cannot be parsed.",
  detail,
});

export const crash = (detail: string): Obstacle => ({
  cause: "Linting stopped with an error.",
  remedy: "If the file can be read and compiles, report this as a bug in eslint-plugin-product-types.",
  detail,
});
