import { createRequire } from "node:module";
import path from "node:path";

const require = createRequire(import.meta.url);
const file = require.resolve("eslint-plugin-product-types/package.json");

/** This package's own package.json. */
export const manifest = require(file) as { readonly name: string; readonly version: string };

/** The folder that holds this package. */
export const packageRoot: string = path.dirname(file);
