// Installs what is missing, then builds the package. Plain JavaScript, because it runs before any install.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Output goes to stderr, because `npm pack` prints the tarball's name on stdout.
 * @param {string} command
 * @param {string[]} args
 */
function run(command, args) {
  const shell = process.platform === "win32" && command === "npm";
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], shell });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** @type {{ devDependencies: Record<string, string> }} */
const manifest = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
const isMissing = (/** @type {string} */ name) => !fs.existsSync(path.join(root, "node_modules", name, "package.json"));
if (Object.keys(manifest.devDependencies).some(isMissing)) {
  // The flags override what an outer npm command passes down, such as `--dry-run` or `--omit=dev`.
  run("npm", ["ci", "--ignore-scripts", "--include=dev", "--no-dry-run", "--no-audit", "--no-fund"]);
}

fs.rmSync(path.join(root, "dist"), { recursive: true, force: true });
run(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.build.json"]);

const { build } = await import("esbuild");

/**
 * Leaves the imports that match `filter` out of a bundle, as imports of `target`.
 * @param {RegExp} filter
 * @param {string} target
 * @returns {import("esbuild").Plugin}
 */
const keepApart = (filter, target) => ({
  name: "keep-apart",
  setup: (bundler) =>
    bundler.onResolve({ filter }, ({ kind }) => (kind === "entry-point" ? null : { path: target, external: true })),
});

/**
 * Bundles each of `entries` in a folder of `dist` in place, then removes all but them and `kept`.
 * @param {string} name
 * @param {string[]} entries
 * @param {string[]} kept
 * @param {import("esbuild").Plugin} plugin
 */
async function bundle(name, entries, kept, plugin) {
  const folder = path.join(root, "dist", name);
  await build({
    entryPoints: entries,
    outdir: folder,
    allowOverwrite: true,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    absWorkingDir: folder,
    plugins: [plugin],
  });
  for (const file of fs.readdirSync(folder))
    if (![...entries, ...kept].includes(file)) fs.rmSync(path.join(folder, file), { recursive: true });
}

// The command comes first, because it takes the list of libraries from the plugin's modules. Its entry stays apart from
// `run.js`, which imports the peers, because the entry must start without them.
await bundle("cli", ["index.js", "run.js"], [], keepApart(/^\.\/run\.js$/, "./run.js"));
fs.chmodSync(path.join(root, "dist/cli/index.js"), 0o755);

// Node takes a millisecond for each module that it loads, on every run of ESLint, so the plugin ships as one. The check
// of the compiler stays apart, because it must run before the other imports do.
const kept = ["index.d.ts", "meta.d.ts", "settings.d.ts", "typescript.js"];
await bundle("rules", ["index.js"], kept, keepApart(/\/typescript\.js$/, "./typescript.js"));
fs.writeFileSync(path.join(root, "dist/rules/typescript.d.ts"), "export {};\n");

// Jest's own `require` cannot load an ES module, so the runtime also ships as CommonJS. The `module-sync` and `module`
// conditions in package.json keep Node and bundlers on the ES module, so that `require` and `import` share one copy.
const esm = path.join(root, "dist/src");
const cjs = path.join(root, "dist/cjs");
await build({ entryPoints: ["*.js"], outdir: cjs, format: "cjs", platform: "node", absWorkingDir: esm });
for (const name of fs.readdirSync(esm))
  if (name.endsWith(".d.ts")) fs.copyFileSync(path.join(esm, name), path.join(cjs, name));
// It has no `name`, so that the rules still find this package above the declarations.
fs.writeFileSync(path.join(cjs, "package.json"), '{ "type": "commonjs", "sideEffects": false }\n');
