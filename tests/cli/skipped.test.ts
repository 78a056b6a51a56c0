import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { check, LOST_SPAN, repository, tsconfig } from "./command.js";

const faulty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, LOST_SPAN]));

/** Without the variables that a git hook sets, which would point at the repository that runs the tests. */
function git(cwd: string, ...args: string[]): void {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_")));
  execFileSync("git", args, { cwd, env, stdio: "ignore" });
}

it("skips built output, and no source that only looks like it", () => {
  const { root } = repository({
    "tsconfig.json": tsconfig({ include: ["src"] }, { outDir: "compiled" }),
    ...faulty("dist/a.js", "compiled/a.js", "src/main.js", "public/a.min.js", ".next/a.js"),
    "public/mapped.js": `${LOST_SPAN}//# sourceMappingURL=mapped.js.map\n`,
    "public/bundle.js": LOST_SPAN + "void 0;".repeat(500),
    "src/data.js": `${LOST_SPAN}console.log(\n  "${"x".repeat(3000)}",\n  1,\n);`,
    ...faulty("src/main.ts", "src/build/step.js", "build/release.ts"),
  });
  expect(check(root)).toMatchObject({
    reports: ["build/release.ts:2", "src/build/step.js:2", "src/data.js:2", "src/main.ts:2"],
    summary: expect.stringContaining("Checked 4 files. Found 4 faults. Skipped 6 files of built output."),
  });
});

const IGNORING = {
  "tsconfig.json": tsconfig(),
  ".gitignore": "generated/\n*.local.ts\n!kept.local.ts\n",
  "src/.gitignore": "nested.ts\n",
  "generated/.gitignore": "inner.ts\n",
  ...faulty("generated/a.ts", "generated/inner.ts", "src/nested.ts", "src/my.local.ts", "src/kept.local.ts"),
};

it("skips what a .gitignore lists in a folder that is no repository", () => {
  expect(check(repository(IGNORING).root).reports).toEqual(["src/kept.local.ts:2"]);
});

it("skips what git ignores, but not what it tracks, and follows a nested repository's own rules", () => {
  const project = repository({ ...IGNORING, "sub/.gitignore": "b.ts", ...faulty("sub/a.local.ts", "sub/b.ts") });
  git(project.root, "init");
  git(project.path("sub"), "init");
  git(project.root, "add", "--force", "src/my.local.ts");
  expect(check(project.root).reports).toEqual(["src/kept.local.ts:2", "src/my.local.ts:2", "sub/a.local.ts:2"]);
});

it("checks a folder or file that the user names, even if it is ignored, built or installed", () => {
  const project = repository({ ...IGNORING, ...faulty("dist/a.js", "b.min.js", "node_modules/dep/a.js") });
  git(project.root, "init");
  expect(check(project.root, "generated", "dist", "b.min.js", "node_modules/dep").reports).toEqual([
    "b.min.js:2",
    "dist/a.js:2",
    "generated/a.ts:2",
    "node_modules/dep/a.js:2",
  ]);
});
