// A monorepo in which every package uses Angular and OpenTelemetry, so that the command can skip none.
import { generateWebApp, WEB_APP_OPTIONS } from "../rules/web-app.js";

export const PACKAGES = 30;

/** Each package has the web application's first five features, and the first of those loses two updates. */
const KEPT = /^src\/(?:feature[0-4]\/|[^/]+$)/;
export const FAULTS = PACKAGES * 2;

const ESLINT_CONFIG = `import productTypes from "eslint-plugin-product-types";
export default [productTypes.configs.standalone];`;

export function generateMonorepo(): Record<string, string> {
  const compilerOptions = { ...WEB_APP_OPTIONS, strict: true, target: "es2022", types: [], skipLibCheck: true };
  const files: Record<string, string> = {
    "eslint.config.js": ESLINT_CONFIG,
    "tsconfig.base.json": JSON.stringify({ compilerOptions }),
  };
  const sources = Object.entries(generateWebApp()).filter(([name]) => KEPT.test(name));
  for (let index = 0; index < PACKAGES; index++) {
    const name = `app${String(index)}`;
    files[`packages/${name}/package.json`] = JSON.stringify({ name, type: "module" });
    files[`packages/${name}/tsconfig.json`] = JSON.stringify({ extends: "../../tsconfig.base.json", include: ["src"] });
    for (const [file, text] of sources) files[`packages/${name}/${file}`] = text;
  }
  return files;
}
