import type { ParserServicesWithTypeInformation, TSESLint, TSESTree } from "@typescript-eslint/utils";
import { CORE_SPECIFIERS } from "./libraries/core.js";
import type { Libraries } from "./libraries/index.js";
import { meta } from "./meta.js";

/**
 * Holds the id of the process that has warned. The threads of ESLint's `--concurrency` share the environment but no
 * module, and a child process inherits the environment but has another id.
 */
const WARNED_IN = "PRODUCT_TYPES_WARNED_IN";

/** The entries of the libraries' packages that hold data, and may well have no types. */
const DATA = /\/locales\/|\.json$/;

/** Every rule asks about each file, and one look is enough. */
const seen = new WeakSet<object>();

/**
 * Warns on standard error, once for the run, if a file imports a library and the rules get no types for it. Such a file
 * passes in silence. A report would say so too, but would fail configs that leave some files untyped on purpose.
 */
export function warnOfMissingTypes(
  source: Readonly<TSESLint.SourceCode>,
  fileName: string,
  libraries: Libraries,
): void {
  if (seen.has(source)) return;
  seen.add(source);
  const imports = libraryImportsIn(source, libraries);
  if (imports.length === 0 || process.env[WARNED_IN] === String(process.pid)) return;

  const services = source.parserServices?.program && (source.parserServices as ParserServicesWithTypeInformation);
  // A file that imports the core and has no types at all gets a report.
  const untyped = imports.find((node) =>
    services ? isUnresolved(services, node) : !CORE_SPECIFIERS.includes(node.value),
  );
  if (!untyped) return;
  process.env[WARNED_IN] = String(process.pid);
  const problem = services
    ? "but that import has no types. Install the package, load it with `import`, and check that `tsc` resolves it."
    : "but is linted without type information. Turn on `languageOptions.parserOptions.projectService` for it.";
  process.emitWarning(
    `${fileName} imports "${untyped.value}", ${problem} Until then ${meta.name} cannot check its use of that library, ` +
      `and there may be more such files. \`npx ${meta.name}\` checks a folder with no config.`,
    { code: "PRODUCT_TYPES_NO_TYPES" },
  );
}

function isUnresolved(services: ParserServicesWithTypeInformation, specifier: TSESTree.Node): boolean {
  // The parser of a component may make nodes of its own, which the compiler has never seen.
  return services.esTreeNodeToTSNodeMap.has(specifier) && !services.getSymbolAtLocation(specifier);
}

/** It searches the text, because a walk of the tree would cost every file, and most import no library. */
function libraryImportsIn(source: Readonly<TSESLint.SourceCode>, libraries: Libraries): TSESTree.StringLiteral[] {
  const names = [...new Set(libraries.all.flatMap(({ packages }) => packages))].filter((name) =>
    source.text.includes(name),
  );
  if (names.length === 0) return [];
  const isLibrary = (specifier: string): boolean =>
    names.some((name) =>
      name === meta.name ? CORE_SPECIFIERS.includes(specifier) : `${specifier}/`.startsWith(`${name}/`),
    );
  return [...source.text.matchAll(/\b(?:from|(?:import|require)\s*\()\s*["']([^"'\n]+)["']/g)].flatMap((match) => {
    const [text, specifier = ""] = match;
    if (!isLibrary(specifier) || DATA.test(specifier)) return [];
    // The same words in a comment or in a longer string are not an import.
    const node = source.getNodeByRangeIndex(match.index + text.length - 1);
    return node && "value" in node && node.value === specifier ? (node as TSESTree.StringLiteral) : [];
  });
}
