import fc from "fast-check";
import { expect, it } from "vitest";
import { RECORDED_BRANCHES } from "../../rules/bounds.js";
import { type Cause, PathNode } from "../../rules/domain/path-graph.js";
import { assumptionsUpTo, canAvoid, isCertain } from "../../rules/interpreter/certainty.js";

const CAUSES: Record<string, Cause> = { own: "own", helper: "helper", call: "call" };

/**
 * Builds a path graph from routes such as `start own:a fault exit`. A node `cause:name` assumes `name`, and primes tell
 * apart the nodes that share an assumption. Names that begin with `fault`, `exit` and `throw` are what they say.
 */
function pathGraph(...routes: string[]) {
  const nodes = new Map<string, PathNode>();
  const assumptions: Record<string, object> = {};
  const node = (name: string): PathNode => {
    const [cause = "", assumed] = name.replaceAll("'", "").split(":");
    const found = nodes.get(name) ?? new PathNode(CAUSES[cause], assumed ? (assumptions[assumed] ??= {}) : undefined);
    found.isThrow = name.startsWith("throw");
    nodes.set(name, found);
    return found;
  };
  for (const route of routes)
    route
      .split(" ")
      .map(node)
      .reduce((from, to) => (from.next.includes(to) ? to : from.then(to)));
  const named = (prefix: string) => [...nodes].flatMap(([name, one]) => (name.startsWith(prefix) ? one : []));
  const run = { start: node("start"), exits: new Set(named("exit")), isComplete: true };
  return { run, faults: named("fault"), node };
}

it.each([
  ["the function runs", true, ["start fault exit"]],
  ["no route leads to it", false, ["start exit", "elsewhere fault"]],
  ["one branch is taken", true, ["start own:a fault exit", "start own:notA exit"]],
  ["either of two branches has it", true, ["start call:a fault1 exit", "start call:notA fault2 exit"]],
  [
    "two branches must both be taken",
    false,
    ["start own:a own:b fault exit", "own:a own:notB exit", "start own:notA own:b' exit", "own:notA own:notB' exit"],
  ],
  [
    "a branch inside another is taken",
    true,
    ["start own:a own:b fault exit", "own:a own:notB exit", "start own:notA exit"],
  ],
  ["a loop goes round again", true, ["start head own:again fault head", "head own:done exit"]],
  ["a helper takes a branch of its own", true, ["start helper:a fault exit", "start helper:notA exit"]],
  ["a helper takes a branch that the call decides", false, ["start call:a fault exit", "start call:notA exit"]],
  [
    "a helper's own branch is behind one that the call decides",
    false,
    ["start call:a helper:b fault exit", "call:a helper:notB exit", "start call:notA exit"],
  ],
  ["the only other route throws first", true, ["start call:a fault exit", "start call:notA throw exit2"]],
  ["all routes end in a throw", false, ["start call:a fault throw1 exit", "start call:notA throw2 exit2"]],
])("a fault where %s is certain: %s", (_, expected, routes) => {
  const { run, faults } = pathGraph(...routes);
  expect(isCertain(run, faults)).toBe(expected);
});

it("takes a path that was not followed to its end, or an endless loop, as a way out", () => {
  const { run, faults, node } = pathGraph("start call:a fault exit", "start call:notA loose");
  expect(isCertain(run, faults)).toBe(true);
  expect(isCertain({ ...run, isComplete: false }, faults)).toBe(false);
  node("loose").isExit = true;
  expect(isCertain(run, faults)).toBe(false);
});

it("agrees with the definition on any function of four independent conditions", () => {
  const outcomes = Array.from({ length: 16 }, (_, bits) => [0, 1, 2, 3].map((at) => (bits >> at) & 1));
  const answers = new Set<boolean>();
  fc.assert(
    fc.property(fc.subarray(outcomes), (faulty) => {
      const routes = outcomes.map((taken) => {
        // The outcomes so far, as a number, give each node of the tree its own count of primes.
        const primes = (at: number) => "'".repeat(parseInt(`0${taken.slice(0, at).join("")}`, 2));
        const branches = taken.map((bit, at) => `own:c${String(at)}is${String(bit)}${primes(at)}`);
        return ["start", ...branches, ...(faulty.includes(taken) ? ["fault"] : []), "exit"].join(" ");
      });
      const isForcedBy = (at: number, bit: number) => outcomes.every((one) => one[at] !== bit || faulty.includes(one));
      const expected = [0, 1, 2, 3].some((at) => isForcedBy(at, 0) || isForcedBy(at, 1));
      const { run, faults } = pathGraph(...routes);
      answers.add(expected);
      expect(isCertain(run, faults)).toBe(expected);
    }),
    { seed: 17, numRuns: 300 },
  );
  expect(answers.size).toBe(2);
});

it("finds whether a route gets past some nodes", () => {
  const { node } = pathGraph("start left end", "start right end", "left start");
  const avoids = (...names: string[]) => canAvoid(node("start"), node("end"), new Set(names.map(node)));
  expect([avoids(), avoids("left"), avoids("left", "right"), avoids("end")]).toEqual([true, true, false, false]);
});

it("lists what the routes to a node assume, and gives up past a bound", () => {
  const { run, node } = pathGraph("start helper:a call:b end", "start helper:c exit");
  const found = assumptionsUpTo(run.start, [node("end")]);
  const isFree = (name: string) => found.get(node(name).assumption as object);
  expect(["helper:a", "call:b", "helper:c"].map(isFree)).toEqual([true, false, undefined]);

  const branches = Array.from({ length: RECORDED_BRANCHES + 1 }, (_, at) => `helper:b${String(at)}`);
  const long = pathGraph(`start ${branches.join(" ")} end`);
  expect([...assumptionsUpTo(long.run.start, [long.node("end")]).values()]).toEqual([false]);
});
