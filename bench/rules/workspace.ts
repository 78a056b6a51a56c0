import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { runNode } from "../measure.js";
import type { Job, Result } from "./worker.js";

const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
const COMPILER_OPTIONS = {
  strict: true,
  target: "es2022",
  lib: ["es2023", "dom"],
  module: "nodenext",
  types: [],
  skipLibCheck: true,
  noEmit: true,
};

export interface Run extends Result {
  /** The whole process, by the wall clock. */
  readonly milliseconds: number;
}

/** A temporary folder of projects to lint, in which the repository's packages resolve. */
export class Workspace {
  readonly #folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "product-types-bench-")));
  readonly #worker = path.join(this.#folder, "worker.mjs");

  constructor() {
    const modules = path.join(this.#folder, "node_modules");
    fs.mkdirSync(modules);
    fs.symlinkSync(REPOSITORY, path.join(modules, "eslint-plugin-product-types"), "junction");
    for (const name of ["eslint", "typescript-eslint", "@angular", "@opentelemetry", "rxjs"])
      fs.symlinkSync(installed(name), path.join(modules, name), "junction");
    buildSync({
      entryPoints: [fileURLToPath(new URL("worker.ts", import.meta.url))],
      outfile: this.#worker,
      format: "esm",
    });
  }

  /** Writes a project, and gives its folder. */
  write(name: string, files: Readonly<Record<string, string>>, compilerOptions: object = {}): string {
    const root = path.join(this.#folder, name);
    const tsconfig = JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, ...compilerOptions }, include: ["src"] });
    for (const [file, text] of Object.entries({
      "package.json": '{"type":"module"}',
      "tsconfig.json": tsconfig,
      ...files,
    })) {
      fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
      fs.writeFileSync(path.join(root, file), text);
    }
    return root;
  }

  /** A project of the sources that an installed package ships, under the package's own name and version. */
  copySources(name: string): string {
    const { version } = JSON.parse(fs.readFileSync(path.join(installed(name), "package.json"), "utf8")) as {
      version: string;
    };
    const manifest = JSON.stringify({ name, version, type: "module" });
    const options = {
      lib: ["esnext", "dom"],
      module: "esnext",
      moduleResolution: "bundler",
      allowImportingTsExtensions: true,
    };
    const root = this.write(name, { "package.json": manifest }, options);
    fs.cpSync(path.join(installed(name), "src"), path.join(root, "src"), {
      recursive: true,
      filter: (file) => !/\.(?:js|json)$/.test(file),
    });
    return root;
  }

  async run(job: Job): Promise<Run> {
    const { milliseconds, stdout } = await runNode([this.#worker, JSON.stringify(job)]);
    return { ...(JSON.parse(stdout) as Result), milliseconds };
  }

  remove(): void {
    fs.rmSync(this.#folder, { recursive: true, force: true });
  }
}

function installed(name: string): string {
  return path.join(REPOSITORY, "node_modules", name);
}
