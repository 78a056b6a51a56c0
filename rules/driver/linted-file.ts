import type { ParserServicesWithTypeInformation, TSESLint, TSESTree } from "@typescript-eslint/utils";
import type TS from "typescript";
import type { Fault, FaultKind } from "../checks/check.js";
import { Interpreter } from "../interpreter/index.js";
import { core } from "../libraries/core.js";
import type { Libraries } from "../libraries/index.js";
import { parentOf } from "../syntax/tree.js";
import { librariesIn } from "../types/imports.js";
import { type Project, projectOf } from "../types/project.js";
import { findFaults } from "./index.js";
import { optimizations } from "./optimizations.js";
import { isRelevantDefinition } from "./relevant-names.js";

/** The file that ESLint is linting, as both ESLint and the compiler see it. All the rules share one. */
export class LintedFile {
  #faults: readonly Fault[] | undefined;
  readonly interpreter: Interpreter;

  constructor(
    readonly project: Project,
    readonly file: TS.SourceFile,
    readonly source: Readonly<TSESLint.SourceCode>,
    private readonly services: ParserServicesWithTypeInformation,
  ) {
    // For products, even the class of a plain value matters.
    const isWorthEvaluating = (call: TS.Node): boolean =>
      !optimizations.relevance || librariesIn(project).has(core) || isRelevantDefinition(project, call);
    this.interpreter = new Interpreter(project, optimizations.callCache, isWorthEvaluating);
  }

  faults<Kind extends FaultKind>(report: "certain" | "possible", ...kinds: Kind[]): Fault<Kind>[] {
    this.#faults ??= findFaults(this.interpreter, this.file);
    // A component's compiler adds code of its own, which has no place in the user's file.
    return this.#faults.filter(
      ({ kind, node, isOnlyPossible }) =>
        kinds.includes(kind as Kind) && (report === "possible" || !isOnlyPossible) && this.#nearest(node),
    ) as Fault<Kind>[];
  }

  /** ESLint's node for one of the compiler's. Only its positions hold in Vue and Svelte files. */
  nodeOf(node: TS.Node): TSESTree.Node | undefined {
    return this.services.tsNodeToESTreeNodeMap.get(node);
  }

  /** The node to report on. */
  placeOf(node: TS.Node): TSESTree.Node {
    return this.#nearest(node) ?? this.source.ast;
  }

  #nearest(node: TS.Node): TSESTree.Node | undefined {
    for (let outer: TS.Node | undefined = node; outer && outer !== this.file; outer = parentOf(outer)) {
      const found = this.nodeOf(outer);
      if (found) return found;
    }
    return undefined;
  }
}

/** The file whose rules are being set up. A `WeakMap` would keep each file's tree until the next full collection. */
let current: LintedFile | undefined;

/** Every rule has the file by the time that the first of them runs. */
export function releaseFile(): void {
  current = undefined;
}

/** The file with its types, or `undefined` if it was parsed without them. */
export function lintedFileOf(
  source: Readonly<TSESLint.SourceCode>,
  fileName: string,
  libraries: Libraries,
): LintedFile | undefined {
  if (current?.source === source && current.project.libraries === libraries) return current;
  if (!source.parserServices?.program) return undefined;
  const services = source.parserServices as ParserServicesWithTypeInformation;
  const mapped = [source.ast, ...source.ast.body.slice(0, 1)].map(
    (node) => services.esTreeNodeToTSNodeMap.get(node) as TS.Node | undefined,
  );
  const file = mapped.find((node) => node)?.getSourceFile() ?? services.program.getSourceFile(fileName);
  return (current = file && new LintedFile(projectOf(services.program, libraries), file, source, services));
}
