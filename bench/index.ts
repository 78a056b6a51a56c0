// `npm run bench` measures everything. `npm run bench -- core`, `-- rules [rounds]` or `-- cli [rounds]` measures one part.
// `-- rules 3 ordinary effect` measures only those groups of the rules' figures.
import { commandFigures } from "./cli/index.js";
import { coreFigures } from "./core/index.js";
import { type Figure, printFigures } from "./report.js";
import { RULE_GROUPS, ruleFigures } from "./rules/index.js";

const [part, given = "5", ...groups] = process.argv.slice(2);
const rounds = Number(given);
if (
  (part !== undefined && !["core", "rules", "cli"].includes(part)) ||
  !Number.isInteger(rounds) ||
  rounds < 1 ||
  groups.some((group) => part !== "rules" || !RULE_GROUPS.includes(group))
) {
  console.error("Usage: npm run bench [-- core | rules [rounds [group...]] | cli [rounds]]");
  console.error(`Groups: ${RULE_GROUPS.join(", ")}`);
  process.exit(2);
}

const isWanted = (name: string): boolean => part === undefined || part === name;

if (isWanted("core")) printFigures("The core", await coreFigures());
if (isWanted("rules")) {
  const figures: Figure[] = [];
  for await (const figure of ruleFigures(rounds, groups)) {
    console.error(`Measured ${figure.name} (${figure.detail ?? ""})`);
    figures.push(figure);
  }
  printFigures("The rules", figures);
}
if (isWanted("cli")) printFigures("The command", await commandFigures(rounds));
