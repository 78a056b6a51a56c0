/** From the top down. A folder imports only those below it. */
const LAYERS = ["fixes", "driver", "checks", "interpreter", "models", "domain", "ir", "types", "libraries", "syntax"];

/** The files beside the rules that every layer may use. */
const SHARED = "^rules/(typescript|meta|bounds)\\.ts$";

const forbid = (name, from, to) => ({ name, severity: "error", from, to });

export default {
  forbidden: [
    forbid("no-cycle", {}, { circular: true }),
    forbid("no-unresolved-import", {}, { couldNotResolve: true }),
    forbid("the-core-imports-nothing", { path: "^src/" }, { pathNot: "^src/" }),
    forbid("the-plugin-leaves-the-core-alone", { path: "^rules/" }, { path: "^src/" }),
    forbid("the-plugin-leaves-the-command-alone", { path: "^rules/" }, { path: "^cli/" }),
    forbid(
      "the-command-takes-only-the-list-of-libraries",
      { path: "^cli/" },
      { path: "^rules/", pathNot: "^rules/libraries/(index|package-of)\\.ts$" },
    ),
    forbid("the-ir-asks-the-checker-nothing", { path: "^rules/ir/" }, { path: "^rules/types/" }),
    ...LAYERS.map((layer, at) =>
      forbid(
        `${layer}-imports-only-downwards`,
        { path: `^rules/${layer}/` },
        { path: "^rules/", pathNot: [`^rules/(${LAYERS.slice(at).join("|")})/`, SHARED] },
      ),
    ),
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    doNotFollow: { path: "node_modules" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
