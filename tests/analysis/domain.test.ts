// The laws of the abstract domain, on random states: join, widening and equality. Then escape and the printer.

import fc from "fast-check";
import ts from "typescript";
import { afterAll, describe, expect, it } from "vitest";
import { ELEMENT_KINDS } from "../../rules/bounds.js";
import { Budget, BudgetExhausted } from "../../rules/domain/budget.js";
import { valuesInObject } from "../../rules/domain/containment.js";
import { EMPTY, isPresent, joinContents, partOf } from "../../rules/domain/contents.js";
import { exactly, isFullyKnown, makeList } from "../../rules/domain/elements.js";
import { havoc, markEscaped } from "../../rules/domain/escape.js";
import { Fingerprint, type Precision } from "../../rules/domain/fingerprint.js";
import { closureOf } from "../../rules/domain/functions.js";
import { joinStates } from "../../rules/domain/join.js";
import { PathNode } from "../../rules/domain/path-graph.js";
import { EMPTY_HEAP, Path, type State } from "../../rules/domain/path.js";
import { printState, printValue } from "../../rules/domain/print.js";
import { reachableHeap } from "../../rules/domain/reachability.js";
import { Table } from "../../rules/domain/table.js";
import {
  AbstractObject,
  asArgument,
  type Contents,
  type Elements,
  FRESH,
  literal,
  NO_TESTS,
  type Part,
  unknown,
  type Value,
} from "../../rules/domain/values.js";
import { summarize, widenElements } from "../../rules/domain/widening.js";
import { primitiveKeyNamed } from "../../rules/types/keys/class-keys.js";
import type { PartKey } from "../../rules/types/keys/comparison.js";
import { TestProject } from "../support/project.js";
import { nodesIn, open } from "./analyze.js";

fc.configureGlobal({ seed: 17, numRuns: 500 });

const files = new TestProject({ "main.ts": "const constant = { a: 1 };\nexport const a = constant.a;" }, { types: [] });
const { project, file } = open(files, "main.ts");
afterAll(() => {
  files.remove();
});

const NAMES = ["string", "number", "boolean", "bigint"];
const RESTS = ["none", "unlisted", "unknown"] as const;
const keyNamed = (name: string) => primitiveKeyNamed(name) as PartKey;

function part(name: string, presence: Part["presence"] = "definite", value?: Value): Part {
  return partOf({ key: keyNamed(name), type: project.checker.getAnyType(), storage: "exact" }, presence, value);
}

const container = (contents: Contents) => new AbstractObject("container", undefined, { ...FRESH, contents });
const list = (...values: Value[]) => makeList(undefined, exactly(values.map(asArgument)));
const record = (fields: Record<string, Value>) =>
  new AbstractObject("record", undefined, {
    ...FRESH,
    fields: new Table(Object.keys(fields), Object.values(fields)),
    hasAllFields: true,
  });
const newPath = () => new Path(EMPTY_HEAP, new PathNode());
const stateOf = (...registers: (Value | undefined)[]): State => ({ path: newPath(), registers });

const anyContents = fc
  .tuple(
    fc.tuple(...NAMES.map(() => fc.constantFrom("definite", "tested", "maybe", "lacking", "unmentioned"))),
    fc.shuffledSubarray(NAMES, { minLength: NAMES.length }),
    fc.constantFrom(...RESTS),
  )
  .map(([all, names, rest]): Contents => {
    const roles = names.map((name, at) => ({ name, role: all[at] }));
    return {
      parts: roles.flatMap(({ name, role }) => (role === "lacking" || role === "unmentioned" ? [] : part(name, role))),
      lacks: roles.flatMap(({ name, role }) => (role === "lacking" ? { key: keyNamed(name), isTested: true } : [])),
      rest,
    };
  });

/** A description from which equal values of different identities can be built. */
type Shape =
  | { readonly literal: string | number | undefined }
  | { readonly contents: Contents }
  | { readonly elements: readonly Shape[] }
  | { readonly fields: Partial<Record<string, Shape>> };

const anyShape = fc.letrec<{ shape: Shape }>((tie) => ({
  shape: fc.oneof(
    { maxDepth: 3 },
    fc.record({ literal: fc.constantFrom(0, 1, "1", "a,b", "", undefined) }),
    fc.record({ contents: anyContents }),
    fc.record({ elements: fc.array(tie("shape"), { maxLength: 3 }) }),
    fc.record({ fields: fc.dictionary(fc.constantFrom("a", "b"), tie("shape")) }),
  ),
})).shape;

function build(shape: Shape): Value {
  if ("literal" in shape) return literal(shape.literal);
  if ("contents" in shape) return container(shape.contents);
  if ("elements" in shape) return list(...shape.elements.map(build));
  return record(Object.fromEntries(Object.entries(shape.fields).map(([name, held]) => [name, build(held as Shape)])));
}

const describeContents = ({ parts, rest, lacks }: Contents) => ({
  parts: parts.map(({ key, presence }) => `${key.name} ${presence}`).sort(),
  rest,
  lacks: lacks.map(({ key }) => key.name).sort(),
});

function fingerprintOf({ path, registers }: State, precision: Precision = "all"): string {
  const fingerprint = new Fingerprint(new Budget(Infinity), path.heap, precision, 0);
  return registers.map((value) => fingerprint.of(value)).join(";");
}

const join = (one: State, other: State, budget = new Budget(Infinity), since = 0) =>
  joinStates({ project, budget, since }, one, other);

/** Whether all that `wide` claims of a container holds for `narrow`. */
function covers(wide: Contents, narrow: Contents): boolean {
  const presenceIn = ({ parts }: Contents, key: PartKey) => parts.find((one) => one.key === key)?.presence;
  const strength = (presence: Part["presence"] | undefined) => ["tested", "definite"].indexOf(presence ?? "");
  return (
    wide.parts.every(({ key, presence }) => strength(presence) <= strength(presenceIn(narrow, key))) &&
    narrow.parts.every(({ key }) => presenceIn(wide, key)) &&
    wide.lacks.every(({ key }) => narrow.lacks.some((one) => one.key === key)) &&
    RESTS.indexOf(wide.rest) >= RESTS.indexOf(narrow.rest)
  );
}

/** Whether all that a path claims of a value holds for the value that a shape describes. */
function describes(path: Path, value: Value, shape: Shape): boolean {
  if (value.kind !== "object") return value.kind === "literal" && "literal" in shape && value.value === shape.literal;
  const { contents, elements, fields, hasAllFields } = path.stateOf(value);
  const holds = (held: Value, inner: Shape | undefined) => inner !== undefined && describes(path, held, inner);
  const own = "fields" in shape ? shape.fields : undefined;
  const fitsElements = (all: readonly Shape[], { known, isOpen, more }: Elements) =>
    known.every((one, at) => holds(one.value, all[at])) && (isOpen || more.length > 0 || all.length === known.length);
  return (
    (!contents || covers(contents, "contents" in shape ? shape.contents : { ...EMPTY, rest: "unknown" })) &&
    (!elements || ("elements" in shape && fitsElements(shape.elements, elements))) &&
    fields.entries().every(([name, held]) => holds(held, own?.[name])) &&
    (!hasAllFields || (own !== undefined && Object.keys(own).length === fields.size))
  );
}

describe("the join of two containers", () => {
  const both = (one: Contents, other: Contents) => joinContents(project, one, other, (value) => value);

  it("claims only what holds for both", () => {
    fc.assert(
      fc.property(anyContents, anyContents, (a, b) => {
        expect([covers(both(a, b), a), covers(both(a, b), b)]).toEqual([true, true]);
      }),
    );
  });

  it("keeps each part that both have", () => {
    const present = ({ parts }: Contents) => parts.filter(isPresent).map(({ key }) => key.name);
    fc.assert(
      fc.property(anyContents, anyContents, (a, b) => {
        expect(present(both(a, b))).toEqual(present(a).filter((name) => present(b).includes(name)));
      }),
    );
  });

  it("is idempotent, commutative and associative", () => {
    fc.assert(
      fc.property(anyContents, anyContents, anyContents, (a, b, c) => {
        expect(describeContents(both(a, a))).toEqual(describeContents(a));
        expect(describeContents(both(a, b))).toEqual(describeContents(both(b, a)));
        expect(describeContents(both(both(a, b), c))).toEqual(describeContents(both(a, both(b, c))));
      }),
    );
  });
});

describe("the join of two states", () => {
  it("claims only what holds for both", () => {
    fc.assert(
      fc.property(anyShape, anyShape, (a, b) => {
        const joined = join(stateOf(build(a)), stateOf(build(b)));
        const holdsFor = (shape: Shape) => describes(joined.path, joined.registers[0] as Value, shape);
        expect([holdsFor(a), holdsFor(b)], printState(joined)).toEqual([true, true]);
      }),
    );
  });

  it("loses nothing of two equal states", () => {
    fc.assert(
      fc.property(anyShape, (shape) => {
        const joined = join(stateOf(build(shape)), stateOf(build(shape)));
        expect(fingerprintOf(joined)).toBe(fingerprintOf(stateOf(build(shape))));
      }),
    );
  });

  it("comes to a fixed point where the same states keep arriving, as at the head of a loop", () => {
    fc.assert(
      fc.property(fc.array(anyShape, { minLength: 2, maxLength: 4 }), (shapes) => {
        const round = (state: State) => shapes.reduce((sum, shape) => join(sum, stateOf(build(shape))), state);
        const settled = round(round(round(stateOf(build(shapes[0] as Shape)))));
        expect(fingerprintOf(round(settled))).toBe(fingerprintOf(settled));
      }),
    );
  });

  it("keeps an alias only if both states have it", () => {
    const [a, b, c] = [list(), list(), list()];
    const areAliases = ({ registers }: State) => registers[0] === registers[1];
    expect(areAliases(join(stateOf(a, a), stateOf(b, b)))).toBe(true);
    expect(areAliases(join(stateOf(a, a), stateOf(b, c)))).toBe(false);
    expect(areAliases(join(stateOf(b, c), stateOf(a, a)))).toBe(false);
  });

  it("lets an object escape that a register may still refer to", () => {
    const shared = list(literal(1));
    expect(printState(join(stateOf(shared, shared), stateOf(shared, literal(0))))).toBe(
      "r0 = escaped list(1)\nr1 = unknown()",
    );
  });

  it("joins what the paths know of a caller's object that no register holds", () => {
    const callers = record({ a: literal(1), b: literal(1) });
    const [changed, unchanged] = [stateOf(), stateOf()];
    changed.path.update(callers, { fields: callers.initial.fields.with("a", literal(2)) });
    const { path } = join(unchanged, changed, undefined, callers.serial + 1);
    expect(printValue(path.heap, callers)).toBe("record(a: unknown(), b: 1)");
  });

  it("ends on lists that hold themselves", () => {
    const cyclic = () => {
      const state = stateOf(list());
      const self = state.registers[0] as AbstractObject;
      state.path.update(self, { elements: exactly([asArgument(self)]) });
      return state;
    };
    expect(printState(join(cyclic(), cyclic()))).toBe("r0 = list((cycle))");
    expect(fingerprintOf(cyclic())).toBe(fingerprintOf(cyclic()));
  });

  it("draws on the budget", () => {
    const long = () => stateOf(list(...Array.from({ length: 50 }, (_, at) => literal(at))));
    expect(() => join(long(), long(), new Budget(20))).toThrow(BudgetExhausted);
  });
});

describe("widening", () => {
  it("gives a summary that holds for the element, and has no fields or elements to change", () => {
    fc.assert(
      fc.property(anyShape, (shape) => {
        const summary = summarize(EMPTY_HEAP, build(shape));
        expect(summary !== undefined).toBe("literal" in shape || "contents" in shape);
        if (summary) expect(describes(newPath(), summary, shape)).toBe(true);
      }),
    );
  });

  it("keeps a part, and forgets its value if that can change", () => {
    const parts = [part("string", "definite", literal("a")), part("number", "definite", list())];
    const summary = summarize(EMPTY_HEAP, container({ ...EMPTY, parts })) as AbstractObject;
    expect(printValue(EMPTY_HEAP, summary)).toBe("container(string, number)");
    expect(valuesInObject(summary.initial)).toEqual([literal("a")]);
  });

  it("forgets a list's length and order, keeps its containers, and is idempotent", () => {
    const print = (elements: Elements) => elements.more.map((value) => printValue(EMPTY_HEAP, value));
    fc.assert(
      fc.property(fc.array(anyShape), (shapes) => {
        const widened = widenElements(EMPTY_HEAP, exactly(shapes.map(build).map(asArgument)));
        expect(widened).toMatchObject({ known: [], isOpen: true });
        expect(print(widened)).toEqual(
          shapes.flatMap((shape) => ("contents" in shape ? printValue(EMPTY_HEAP, build(shape)) : [])),
        );
        expect(print(widenElements(EMPTY_HEAP, widened))).toEqual(print(widened));
      }),
    );
  });

  it("bounds the kinds of element in the join of lists of different lengths, and still covers each", () => {
    fc.assert(
      fc.property(fc.array(anyContents, { minLength: 1, maxLength: 12 }), (all) => {
        const { path, registers } = join(stateOf(list()), stateOf(list(...all.map(container))));
        const elements = path.elementsOf(registers[0]) as Elements;
        expect(isFullyKnown(elements)).toBe(false);
        expect(elements.more.length).toBeLessThanOrEqual(ELEMENT_KINDS);
        for (const contents of all) expect(elements.more.some((one) => describes(path, one, { contents }))).toBe(true);
      }),
    );
  });
});

describe("equality of states", () => {
  const canonical = (shape: Shape): unknown => {
    if ("literal" in shape) return [typeof shape.literal, shape.literal];
    if ("contents" in shape) return describeContents(shape.contents);
    if ("elements" in shape) return { elements: shape.elements.map(canonical) };
    return { fields: ["a", "b"].map((name) => shape.fields[name] && canonical(shape.fields[name])) };
  };
  const equalAt = (one: State, other: State) =>
    (["all", "values", "parts"] as const).filter((level) => fingerprintOf(one, level) === fingerprintOf(other, level));

  it("holds exactly for states of the same structure, whatever their identities and the order of parts and fields", () => {
    const shapes = fc.sample(anyShape, 3000);
    const texts = shapes.map((shape) => JSON.stringify(canonical(shape)));
    const fingerprints = shapes.map((shape) => fingerprintOf(stateOf(build(shape))));
    const classesOf = (all: string[]) => all.map((one) => all.indexOf(one));
    expect(classesOf(fingerprints)).toEqual(classesOf(texts));
    expect(new Set(texts).size).toBeGreaterThan(1000);
  });

  it("tells an alias from an equal copy", () => {
    const one = list();
    expect(equalAt(stateOf(one, one), stateOf(list(), list()))).toEqual(["parts"]);
  });

  it("ignores tests at the precision `values`, and literals too at `parts`", () => {
    const tested = list();
    tested.initial = { ...tested.initial, tests: NO_TESTS.with("truthy", true) };
    const holding = (name: string) => stateOf(container({ ...EMPTY, parts: [part(name)] }));
    expect(equalAt(stateOf(tested), stateOf(list()))).toEqual(["values", "parts"]);
    expect(equalAt(stateOf(literal(1)), stateOf(literal(2)))).toEqual(["parts"]);
    expect(equalAt(stateOf(literal(1)), stateOf(literal(1, true)))).toEqual(["parts"]);
    expect(equalAt(holding("string"), holding("number"))).toEqual([]);
  });

  it("tells closures apart by what they captured", () => {
    const capturing = (value: number) => stateOf(closureOf(file, [literal(value)]));
    expect(equalAt(capturing(1), capturing(1))).toEqual(["all", "values", "parts"]);
    expect(equalAt(capturing(1), capturing(2))).toEqual(["parts"]);
  });
});

describe("escape and havoc", () => {
  function objectsIn(path: Path, value: Value): AbstractObject[] {
    if (value.kind !== "object") return [];
    return [value, ...valuesInObject(path.stateOf(value)).flatMap((held) => objectsIn(path, held))];
  }

  it("marks all that an escaping value holds, on that path, and nothing else", () => {
    fc.assert(
      fc.property(anyShape, anyShape, (a, b) => {
        const [path, given, kept] = [newPath(), build(a), build(b)];
        const other = path.fork("own");
        markEscaped(path, closureOf(file, [given]));
        const escapedOn = (one: Path) =>
          [given, kept].flatMap((value) => objectsIn(one, value)).filter((object) => one.stateOf(object).hasEscaped);
        expect(escapedOn(path)).toEqual(objectsIn(path, given));
        expect(escapedOn(other)).toEqual([]);
      }),
    );
  });

  it("forgets the fields and elements of escaped objects only, and no container's parts", () => {
    const sample = () => [
      record({ a: literal(1) }),
      list(literal(1)),
      container({ ...EMPTY, parts: [part("string")] }),
    ];
    const given = sample();
    const state = stateOf(...given, ...sample());
    for (const value of given) markEscaped(state.path, value);
    havoc(project, state.path);
    expect(printState(state).split("\n")).toEqual([
      "r0 = escaped record()",
      "r1 = escaped list(…)",
      "r2 = escaped container(string)",
      "r3 = record(a: 1)",
      "r4 = list(1)",
      "r5 = container(string)",
    ]);
  });

  it("keeps of a forgotten field only a container or a literal, and of a cell any value", () => {
    const fields = { tag: literal("a"), held: container({ ...EMPTY, parts: [part("string")] }), other: list() };
    const cell = new AbstractObject("cell", undefined, record({ value: list() }).initial);
    const [owner, path] = [record(fields), newPath()];
    markEscaped(path, list(owner, cell));
    havoc(project, path);
    expect(path.stateOf(owner).staleFields.keys).toEqual(["tag", "held"]);
    expect(path.stateOf(cell).staleFields.keys).toEqual(["value"]);
  });

  it("collects the objects that neither a closure nor a module's variable leads to, and changes no other", () => {
    fc.assert(
      fc.property(anyShape, anyShape, anyShape, (a, b, c) => {
        const [path, captured, stored, garbage] = [newPath(), build(a), build(b), build(c)];
        const variable = record({ value: stored }).makeStatic();
        for (const value of [captured, variable, garbage]) markEscaped(path, value);
        const heap = reachableHeap(path.heap, closureOf(file, [captured]));
        const reachable = [captured, variable].flatMap((value) => objectsIn(path, value));
        expect(new Set(heap.keys)).toEqual(new Set(reachable));
        for (const object of reachable) expect(heap.get(object)).toBe(path.stateOf(object));
      }),
    );
  });

  it("spares an object whose references show it to be constant", () => {
    const constant = record({ a: literal(1) });
    [constant.allocation] = nodesIn(file, ts.isObjectLiteralExpression);
    const state = stateOf(constant);
    markEscaped(state.path, constant);
    havoc(project, state.path);
    expect(printState(state)).toBe("r0 = escaped record(a: 1)");
  });
});

it("prints each kind of value, and skips empty registers", () => {
  const open = container({ parts: [part("number"), part("string", "maybe")], rest: "unlisted", lacks: [] });
  const growing = makeList(undefined, { known: [asArgument(literal("1"))], more: [container(EMPTY)], isOpen: true });
  const state = stateOf(literal(3, true), undefined, open, growing, record({ f: closureOf(file) }), unknown(undefined));
  expect(printState(state).split("\n")).toEqual([
    "r0 = >=3",
    "r2 = container(number, string?, …)",
    'r3 = list("1", container()*, …)',
    "r4 = record(f: closure)",
    "r5 = unknown()",
  ]);
});
