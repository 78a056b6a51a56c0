import type TS from "typescript";
import type { DeclarationCache } from "./declaration-cache.js";
import { collectGarbage } from "./memory.js";
import { plugNPlayAt } from "./plug-n-play.js";
import type { Project } from "./projects.js";
import { Resolver } from "./resolution.js";
import { ts } from "./typescript.js";

/** `createProgram` reads this member from any host, though the compiler declares it only for watch mode. */
type Host = TS.CompilerHost & Pick<TS.WatchCompilerHost<TS.BuilderProgram>, "useSourceOfProjectReferenceRedirect">;

/** For files with no config above them. */
const DEFAULT_OPTIONS: TS.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

/**
 * The compiler's program for one project. typescript-eslint's project service would keep every project's program until
 * the run ends, and would refuse the files that no config includes.
 */
export class Compilation {
  #program: TS.Program;
  readonly #resolver: Resolver;
  readonly #input: TS.CreateProgramOptions;
  /** The parsed files by the compiler's names for them, so that a program built after a fix parses only that file. */
  readonly #parsed = new Map<string, TS.SourceFile | undefined>();
  #edit: { readonly name: string; readonly text: string } | undefined;

  constructor(project: Project, declarations: DeclarationCache) {
    const { folder, config, roots } = project;
    const options = optionsFor(project);
    const plain = ts.createCompilerHost(options);
    const host: Host = {
      ...plain,
      // The rules read JSDoc as text, so only the types that it gives to JavaScript need parsing.
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
      getCurrentDirectory: () => folder,
      // As in an editor, a referenced project need not be built, and the rules see the bodies of its functions.
      useSourceOfProjectReferenceRedirect: () => true,
      getModuleResolutionCache: () => this.#resolver.cache,
      resolveModuleNameLiterals: (literals, _name, reference, _options, file) =>
        literals.map((literal) => ({ resolvedModule: this.#resolver.resolve(literal, file, reference) })),
      getSourceFile: (name, format) => {
        const file =
          name === this.#edit?.name
            ? ts.createSourceFile(name, this.#edit.text, format)
            : (this.#parsed.get(name) ?? declarations.get(name, format, () => plain.getSourceFile(name, format)));
        this.#parsed.set(name, file);
        return file;
      },
    };
    this.#resolver = new Resolver(host, options, plugNPlayAt(folder));
    this.#input = { rootNames: roots, options, host, projectReferences: config?.references ?? [] };
    declarations.startProject(options);
    collectGarbage();
    this.#program = ts.createProgram(this.#input);
    declarations.dropUnused();
  }

  get program(): TS.Program {
    return this.#program;
  }

  isUnresolved(file: TS.SourceFile, specifier: string): boolean {
    return this.#resolver.unresolved.get(file.fileName)?.has(specifier) ?? false;
  }

  /** The program in which the file has this text. With `--fix`, ESLint lints a file again after each round of edits. */
  programWith(file: string, text: string): TS.Program {
    const source = this.#program.getSourceFile(file);
    // ESLint turns a shebang into a comment before it calls the parser.
    if (!source || source.text.replace(/^#!/, "//") === text.replace(/^#!/, "//")) return this.#program;
    this.#edit = { name: source.fileName, text };
    this.#program = ts.createProgram({ ...this.#input, oldProgram: this.#program });
    return this.#program;
  }
}

function optionsFor({ config, files }: Project): TS.CompilerOptions {
  const options = config?.options ?? DEFAULT_OPTIONS;
  return {
    // Without this, an import of a `.tsx` or `.jsx` file has no types.
    jsx: ts.JsxEmit.Preserve,
    // Before version 6 the compiler loaded every `@types` package by default, and older projects count on that.
    ...(Number.parseInt(ts.version) >= 6 && { types: ["*"] }),
    ...options,
    ...(files.some((file) => /\.[cm]?jsx?$/.test(file)) && { allowJs: true }),
    // A jsconfig.json would have the compiler read the JavaScript of every dependency that has no types.
    maxNodeModuleJsDepth: 0,
    disableSourceOfProjectReferenceRedirect: false,
    noResolve: false,
    traceResolution: false,
  };
}
