import fs from "node:fs";
import path from "node:path";
import plugin from "eslint-plugin-product-types";
import { afterAll, expect, it, vi } from "vitest";
import { listFiles, REPOSITORY, TestProject } from "../support/project.js";

const UNRELATED =
  'const seen = new Map<string, number>();\nseen.set("a", 1);\nexport const copy = structuredClone(seen);';

const project = new TestProject({
  "unrelated.ts": UNRELATED,
  "importing.ts": `import "./unrelated.js";\n${UNRELATED}`,
  "app.ts": 'import "@angular/common/http";\nimport "@opentelemetry/api";',
});
afterAll(() => {
  project.remove();
});

/** The checker methods that linting a file calls. The spies pass every call on. */
function questionsAsked(name: string) {
  const checker = project.program(name).getTypeChecker() as unknown as Record<string, () => unknown>;
  const spies = Object.keys(checker).flatMap((method) =>
    typeof checker[method] === "function" ? { method, spy: vi.spyOn(checker, method) } : [],
  );
  expect(project.lint(name)).toEqual([]);
  const asked = spies.flatMap(({ method, spy }) => spy.mock.calls.map(() => method));
  vi.restoreAllMocks();
  return asked;
}

it("asks the checker nothing about a file that reaches no library, but where its imports lead", () => {
  expect(questionsAsked("unrelated.ts")).toEqual([]);
  expect(questionsAsked("importing.ts")).toEqual(["getSymbolAtLocation"]);
});

it("does not follow helpers for an object that merely leads to a container", () => {
  const steps = Array.from({ length: 30 }, (_, at) => {
    const next = at === 0 ? "" : `job = step${String(at - 1)}(job); if (job.a) job = step${String(at - 1)}(job);`;
    return `function step${String(at)}(job: Job): Job { ${next} return job.b ? { ...job, a: !job.a } : job; }`;
  });
  const text = `
    import { context, type Span, trace } from "@opentelemetry/api";
    interface Job { span: Span; a: boolean; b: boolean }
    ${steps.join("\n")}
    export function run(job: Job) { job = step29(job); trace.setSpan(context.active(), job.span); }`;
  const reports = project.lint("app.ts", text, plugin.configs.strict);
  expect(reports.map(({ messageId }) => messageId)).toEqual(["discarded"]);
});

it("names a library nowhere but in its description", () => {
  const rules = path.join(REPOSITORY, "rules");
  const NAME = /opentelemetry|angular|Http(?:Headers|Params)|\bEffect\b|\bLayer\b|setSpan|provideService/;
  const naming = listFiles(rules).filter((name) => NAME.test(fs.readFileSync(path.join(rules, name), "utf8")));
  expect(new Set(naming.map((name) => path.dirname(name)))).toEqual(new Set(["libraries"]));
});
