import path from "node:path";
import { expect, inject, test } from "vitest";
import { folderWith, read, write } from "./harness/files.js";
import { PACKAGE, REPOSITORY } from "./harness/repository.js";
import { run, succeed } from "./harness/run.js";
import { PUBLISHED_BEFORE } from "./harness/versions.js";

const README = read(REPOSITORY, "README.md");
const NPM = { npm_config_before: PUBLISHED_BEFORE, npm_config_audit: "false", npm_config_fund: "false" };

test("the README's commands and files, in an empty folder, give the report in its picture", async () => {
  const guide = README.slice(0, README.indexOf("## Other libraries"));
  const root = folderWith({});
  const script = /^```sh\n([^]*?)^```/m.exec(guide)?.[1] ?? "";
  await succeed(root, "sh", ["-ec", script.replace(PACKAGE, `"${inject("tarball")}"`)], NPM);
  for (const [, text = "", name = ""] of guide.matchAll(/^```[jt]s\n(\/\/ (.+)\n[^]*?)^```/gm))
    write(root, { [name]: text });

  const [eslint = "", tsc = ""] = guide.match(/(?<=`)npx [^`]+/g) ?? [];
  expect([eslint, tsc]).toEqual([expect.stringContaining("eslint"), expect.stringContaining("tsc")]);
  expect(await run(root, "sh", ["-c", tsc])).toMatchObject({ status: 0, stdout: "" });

  const { status, stdout } = await run(root, "sh", ["-c", eslint]);
  const [, message = "no report"] = /^ +\d+:\d+ +error +(.+?) +product-types\//m.exec(stdout) ?? [];
  expect(read(REPOSITORY, "docs/report.svg")).toContain(`<title>${message}.`);
  expect([status, stdout]).toEqual([1, expect.stringContaining("1 problem")]);
});

test("the packed package has every file that its README and docs link to", async () => {
  const listing = await succeed(REPOSITORY, "tar", ["-tzf", inject("tarball")]);
  const packed = listing.split("\n").map((name) => name.replace(/^package\//, ""));
  const targets = packed
    .filter((name) => name.endsWith(".md"))
    .flatMap((page) =>
      [...read(REPOSITORY, page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, link = ""]) =>
        path.posix.join(path.posix.dirname(page), link),
      ),
    );
  expect(targets).toContain("docs/core.md");
  expect(targets.filter((target) => !packed.includes(target))).toEqual([]);
});
