import path from "node:path";
import type TS from "typescript";
import { foldersFrom } from "./paths.js";
import { ts } from "./typescript.js";

const DECLARATION = /\.d\.([cm]?)ts$/;

/**
 * A host on which a workspace's missing declaration file, such as `dist/esm/index.d.ts`, is a link to its source,
 * `src/index.ts`. In a fresh clone nothing is built, and imports from one workspace to another would have no types.
 */
export function withUnbuiltOutput(host: TS.ModuleResolutionHost): TS.ModuleResolutionHost {
  const real = (file: string): string => host.realpath?.(file) ?? file;

  function sourceOf(output: string): string | undefined {
    if (!DECLARATION.test(output) || !output.includes("/node_modules/")) return undefined;
    const link = [...foldersFrom(path.posix.dirname(output))].find((one) => host.fileExists(`${one}/package.json`));
    // A package that is not a link to a workspace was published as it is meant to be used.
    if (!link?.includes("/node_modules/") || /[\\/]node_modules[\\/]/.test(real(link))) return undefined;
    const names = output.slice(link.length + 1).split("/");
    const stems = names.slice(1).map((_, at) => path.join(real(link), "src", ...names.slice(at + 1)));
    return stems
      .flatMap((stem) => [stem.replace(DECLARATION, ".$1ts"), stem.replace(DECLARATION, ".tsx")])
      .find((file) => ts.sys.fileExists(file))
      ?.replaceAll(path.sep, "/");
  }

  return {
    fileExists: (file) => host.fileExists(file) || sourceOf(file) !== undefined,
    readFile: (file) => host.readFile(file),
    realpath: (file) => (host.fileExists(file) ? undefined : sourceOf(file)) ?? real(file),
  };
}
