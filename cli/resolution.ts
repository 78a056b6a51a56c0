import type TS from "typescript";
import { type PlugNPlay, plugNPlayHost } from "./plug-n-play.js";
import { ts } from "./typescript.js";
import { withUnbuiltOutput } from "./unbuilt-output.js";

type Resolved = TS.ResolvedModuleFull | undefined;

/**
 * Resolves a project's imports with its own options, and where those find no types, more leniently. An import that does
 * not resolve has the type `any`, and would hide every fault behind it.
 */
export class Resolver {
  readonly cache: TS.ModuleResolutionCache;
  /** The specifiers that led to no file at all, by the name of the importing file. */
  readonly unresolved = new Map<string, Set<string>>();

  constructor(
    private readonly host: TS.CompilerHost,
    private readonly options: TS.CompilerOptions,
    private readonly plugNPlay: PlugNPlay | undefined,
  ) {
    const canonical = (name: string): string => host.getCanonicalFileName(name);
    this.cache = ts.createModuleResolutionCache(host.getCurrentDirectory(), canonical, options);
  }

  /** `reference` is the referenced project that the file belongs to, whose options then apply. */
  resolve(literal: TS.StringLiteralLike, file: TS.SourceFile, reference?: TS.ResolvedProjectReference): Resolved {
    const { host, options, cache } = this;
    const [specifier, from] = [literal.text, file.fileName];
    const own = reference?.commandLine.options ?? options;
    const mode = ts.getModeForUsageLocation(file, literal, own);
    const found = ts.resolveModuleName(specifier, from, options, host, cache, reference, mode).resolvedModule;
    if (found && (hasTypes(found) || !found.isExternalLibraryImport)) return found;

    const other = this.#resolveLeniently(specifier, from, own);
    if (!found && !other) this.unresolved.set(from, (this.unresolved.get(from) ?? new Set<string>()).add(specifier));
    return other && hasTypes(other) ? other : (found ?? other);
  }

  #resolveLeniently(specifier: string, from: string, own: TS.CompilerOptions): Resolved {
    // A bundler's rules accept the most: they read `exports`, and need no extensions.
    const options = { ...own, module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler };
    const host = this.plugNPlay ? plugNPlayHost(this.plugNPlay, from) : ts.sys;
    const found = ts.resolveModuleName(specifier, from, options, host).resolvedModule;
    if (found && hasTypes(found)) return found;
    return ts.resolveModuleName(specifier, from, options, withUnbuiltOutput(host)).resolvedModule ?? found;
  }
}

function hasTypes({ extension }: TS.ResolvedModuleFull): boolean {
  return /\.[cm]?tsx?$/.test(extension);
}
