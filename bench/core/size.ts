import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import * as fp from "eslint-plugin-product-types/fp";
import type { Figure } from "../report.js";

const CORE = '"eslint-plugin-product-types/core"';
const FP = '"eslint-plugin-product-types/fp"';

/** The size of the built runtime as a bundler ships it to a browser: for a small use, and with every export. */
export async function sizeFigures(): Promise<Figure[]> {
  const steps = Object.keys(fp).map((name) => `${name} as ${name}Step`);
  return [
    await sizeOf("product, read and update", `export { product, read, update } from ${CORE};`, 2250),
    await sizeOf("all of /core and /fp", `export * from ${CORE}; export { ${steps.join(", ")} } from ${FP};`, 3500),
  ];
}

async function sizeOf(name: string, contents: string, bound: number): Promise<Figure> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: fileURLToPath(new URL(".", import.meta.url)) },
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    write: false,
  });
  const minified = Buffer.concat(outputFiles.map((file) => file.contents));
  return {
    name: `${name}, minified and gzipped`,
    value: gzipSync(minified, { level: 9 }).length,
    unit: " bytes",
    target: { is: "at most", bound },
    detail: `${String(minified.length)} bytes before gzip`,
  };
}
