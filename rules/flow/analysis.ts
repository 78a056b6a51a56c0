import type TS from "typescript";
import { isCollectionNeverChanged } from "../checker/changes.js";
import { librariesIn } from "../checker/imports.js";
import { oncePerProject, type Project } from "../checker/project.js";
import { declarationOf, isVariable, rootOf } from "../checker/variables.js";
import { capturesOf } from "../graph/captures.js";
import { graphOf, graphOfValue, variablesOf } from "../graph/index.js";
import { type Graph, NO_REGISTER } from "../graph/instructions.js";
import { core } from "../libraries/core.js";
import type { Body } from "../syntax/outline.js";
import * as ts from "../typescript.js";
import { calleeOf } from "./callees.js";
import { Copier } from "./copies.js";
import { initializerOf } from "./declared.js";
import { entryOf } from "./enter.js";
import type { Hit } from "./failures.js";
import { Frame, Run, type Session, type Summary } from "./frame.js";
import { drive } from "./interpret.js";
import { isModel } from "./models.js";
import { forgotten, loosened, NO_FACTS, type Outcome, Path } from "./path.js";
import { isHarmless } from "./sources.js";
import { isForced, type Trail } from "./trail.js";
import { PRIVATE, Thing, unknown, type Value } from "./values.js";

/** How many instructions one function may run in helpers. Real code stays far below. */
const ALLOWANCE = 400_000;

/**
 * The same without products, where no guarantee rests on following every helper to its end, and for each later function
 * once a file has used up a whole allowance.
 */
const SMALL_ALLOWANCE = 2000;

type Constant = TS.Expression | TS.VariableDeclaration;

const summaries = oncePerProject(() => new Map<Body, Summary | undefined>());
const constants = oncePerProject(() => new Map<Constant, readonly Value[] | undefined>());

/** The flow analysis for one linted file. What it keeps for the whole project does not depend on that file. */
export class Analysis implements Session {
  allowance: number;
  weight = 0;
  readonly remembered = new Map<Body, Map<string, unknown>>();

  constructor(
    readonly project: Project,
    hasProducts: boolean,
  ) {
    this.allowance = hasProducts ? ALLOWANCE : SMALL_ALLOWANCE;
  }

  /** Runs a function of the linted file. One that another has made starts from each state in which that happened. */
  watch(body: Body, maker: Run | undefined): Run {
    const made = maker?.made.get(body) ?? [];
    const run = new Run(this, true, made.length > 0 ? maker : undefined);
    const graph = graphOf(body.unit);
    const self = this.#self(body);
    const given = graph.parameters.map(({ node }) => unknown(node));
    const frame = new Frame(run, graph, body, "own");
    for (const { closure, facts, trail } of made) {
      const path = new Path(facts, trail.then());
      // It may run at any later time.
      capturesOf(body).forEach(({ name }, at) => {
        const value = closure.captured[at];
        const isNeverChanged =
          value?.kind === "thing" && value.form === "list" && isCollectionNeverChanged(this.project, name);
        if (!isNeverChanged) path.share(value);
      });
      path.forget();
      frame.entries.push(entry(graph, path, closure.captured, self, given));
    }
    if (made.length === 0) frame.entries.push(entry(graph, new Path(NO_FACTS, run.start), [], self, given));
    this.#finish(frame);
    if (run.steps <= 0) this.allowance = SMALL_ALLOWANCE;
    return run;
  }

  #self({ unit }: Body): Thing {
    return ts.isClassLike(unit) ? new Thing("instance", undefined, PRIVATE) : unknown(undefined);
  }

  #finish(frame: Frame): Outcome[] {
    const outcomes = drive(frame);
    for (const { path } of outcomes) frame.run.exits.add(path.trail.then());
    return outcomes;
  }

  /** A run whose result is kept for the project has an allowance that does not depend on the linted file. */
  #quietly(
    graph: Graph,
    body: Body | undefined,
    self?: Thing,
    given: readonly Value[] = [],
  ): { frame: Frame; outcomes: Outcome[] } {
    const run = new Run(this, false, undefined);
    run.steps = librariesIn(this.project).has(core) ? ALLOWANCE : SMALL_ALLOWANCE;
    const frame = new Frame(run, graph, body, "own");
    frame.entries.push(entry(graph, new Path(NO_FACTS, run.start), [], self, given));
    return { frame, outcomes: this.#finish(frame) };
  }

  summaryOf(body: Body): Summary | undefined {
    const known = summaries(this.project);
    // The checker knows nothing of a model's code, which only means something with what it captured.
    if (known.has(body) || isModel(body)) return known.get(body);
    known.set(body, undefined);
    const graph = graphOf(body.unit);
    const self = this.#self(body);
    const parameters = graph.parameters.map(({ node }) => unknown(node));
    const { frame, outcomes } = this.#quietly(graph, body, self, parameters);
    const { deeds, run } = frame;
    const summary: Summary = {
      // A promise, and a list of arguments, is none of the values that were given.
      parameters: parameters.map((value, at) =>
        graph.parameters[at]?.node.dotDotDotToken ? unknown(undefined) : value,
      ),
      self,
      results: graph.isAsync
        ? []
        : outcomes.flatMap(({ path, value, isThrown }) => (isThrown ? [] : { value, facts: path.snapshot() })),
      deeds,
      acts: deeds.hasEffect || deeds.oldestChanged < self.serial,
      faults: run.findings.map(({ hit }) => ({
        hit,
        isCertain: isCertain(
          run,
          run.findings.flatMap((other) => (isTwin(hit, other.hit) ? other.hit.trails : [])),
        ),
      })),
    };
    known.set(body, summary);
    return summary;
  }

  /** Whether evaluating an expression surely does nothing but give a value. */
  isEffectFree(node: TS.Expression): boolean {
    const { frame } = this.#quietly(graphOfValue(node), undefined);
    return isHarmless(this, frame.deeds, frame.since);
  }

  /** The same for calling the function that it gives. */
  isEffectFreeToCall(node: TS.Expression): boolean {
    const { frame, outcomes } = this.#quietly(graphOfValue(node), undefined);
    const { deeds } = frame;
    for (const { value } of outcomes) {
      const callee = value.kind === "thing" ? calleeOf(frame, value) : value;
      if (typeof callee === "object" && callee.kind === "closure") deeds.skip(callee.body);
      else if (typeof callee !== "object" || callee.kind !== "operator") return false;
    }
    return isHarmless(this, deeds, frame.since);
  }

  constantOf(first: Constant): readonly Value[] | undefined {
    const known = constants(this.project);
    // The constants that it names come first, so that a chain of any length needs no more stack.
    const waiting = known.has(first) ? [] : [first];
    const opened = new Set<Constant>();
    for (let node = waiting.at(-1); node; node = waiting.at(-1)) {
      if (!opened.has(node)) {
        opened.add(node);
        waiting.push(...this.#namedBy(node).filter((other) => !known.has(other) && !opened.has(other)));
        continue;
      }
      waiting.pop();
      if (known.has(node)) continue;
      known.set(node, undefined);
      const { frame, outcomes } = this.#quietly(graphOfValue(node), undefined);
      known.set(
        node,
        outcomes.flatMap((outcome) => (outcome.isThrown ? [] : this.#frozen(node, outcome, frame.since))),
      );
    }
    return known.get(first);
  }

  #namedBy(node: Constant): Constant[] {
    return graphOfValue(node).blocks.flatMap(({ instructions }) =>
      instructions.flatMap(({ op, detail, from, node: name }) => {
        const own = op === "load" && from.length === 0 && detail.isStatic ? detail.declaration : undefined;
        const declaration =
          own && (isVariable(own) ? own : ts.isImportSpecifier(own) ? declarationOf(this.project, name) : undefined);
        const isPlain =
          declaration &&
          isVariable(declaration) &&
          !declaration.getSourceFile().isDeclarationFile &&
          rootOf(declaration).initializer;
        return (isPlain && !ts.isFunctionLike(isPlain) ? initializerOf(this.project, declaration) : undefined) ?? [];
      }),
    );
  }

  /** A constant outlives the run that made it, and any code may have run before it is used. */
  #frozen(node: Constant, { path, value }: Outcome, since: number): Value {
    const copier = new Copier(path.facts, ({ serial }) => serial >= since);
    const frozen = copier.value(value);
    const variables = ts.isVariableDeclaration(node) && frozen.kind === "thing" ? variablesOf(node) : [];
    const nameOf = (thing: Thing): string | undefined =>
      variables[
        frozen.kind === "thing" ? (frozen.initial.items?.known.findIndex((one) => one.value === thing) ?? -1) : -1
      ]?.name;
    for (const thing of copier.copies.values()) {
      thing.keep();
      if (thing.form === "promise" || (thing === frozen && variables.length > 0)) continue;
      const { items } = thing.initial;
      const name = items && nameOf(thing);
      // An empty list is there to be filled.
      const isKept =
        items?.known.length &&
        (name === undefined ? thing.form === "list" : isCollectionNeverChanged(this.project, name));
      thing.initial = {
        ...thing.initial,
        ...forgotten(thing, thing.initial),
        items: isKept ? items : items && loosened(items),
        isShared: true,
      };
    }
    return frozen;
  }
}

function entry(
  graph: Graph,
  path: Path,
  captured: readonly (Value | undefined)[],
  self: Value | undefined,
  given: readonly Value[],
): ReturnType<typeof entryOf> {
  const state = entryOf(graph, path, captured, self, []);
  graph.parameters.forEach(({ register }, at) => (state.registers[register] = given[at]));
  if (graph.given !== NO_REGISTER) state.registers[graph.given] = unknown(undefined);
  return state;
}

/** Whether two hits are one failure of one piece of code. */
export function isTwin(one: Hit, other: Hit): boolean {
  return one.failure.kind === other.failure.kind && one.node === other.node && one.call?.node === other.call?.node;
}

/** Whether one assumption alone leads to a failure at one of these points. */
export function isCertain(run: Run, trails: readonly Trail[]): boolean {
  return isForced(run.start, new Set(trails), (trail) => trail.isExit || run.exits.has(trail));
}
