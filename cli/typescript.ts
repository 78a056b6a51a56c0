import { createRequire } from "node:module";
import type TS from "typescript";

// Importing this CommonJS package would make Node scan its 9 MB for export names on every start.
export const ts = createRequire(import.meta.url)("typescript") as typeof TS;
