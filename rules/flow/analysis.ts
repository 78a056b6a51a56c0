import type TS from "typescript";
import { isCollectionNeverChanged } from "../types/changes.js";
import { librariesIn } from "../types/imports.js";
import { oncePerProject, type Project } from "../types/project.js";
import { declarationOf, isVariable, rootOf } from "../types/symbols.js";
import { capturesOf } from "../ir/captures.js";
import { graphOf, graphOfValue, variablesOf } from "../ir/index.js";
import { type Graph, NO_REGISTER } from "../ir/instructions.js";
import { core } from "../libraries/core.js";
import type { Body } from "../syntax/scopes.js";
import * as ts from "../typescript.js";
import { calleeOf } from "./callees.js";
import { Copier } from "./copies.js";
import { initializerOf } from "./declared.js";
import { entryOf } from "./enter.js";
import type { Violation } from "./failures.js";
import { Frame, Run, type Session, type Summary } from "./frame.js";
import { drive } from "./interpret.js";
import { isModel } from "./models.js";
import { forgotten, widenElements, EMPTY_HEAP, type Outcome, Path } from "./path.js";
import { isPure } from "./sources.js";
import { isForced, type PathNode } from "./trail.js";
import { PRIVATE, AbstractObject, unknown, type Value } from "./values.js";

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
    const args = graph.parameters.map(({ node }) => unknown(node));
    const frame = new Frame(run, graph, body, "own");
    for (const { closure, heap, pathNode } of made) {
      const path = new Path(heap, pathNode.then());
      // It may run at any later time.
      capturesOf(body).forEach(({ name }, at) => {
        const value = closure.captured[at];
        const isNeverChanged =
          value?.kind === "object" && value.form === "list" && isCollectionNeverChanged(this.project, name);
        if (!isNeverChanged) path.markEscaped(value);
      });
      path.havoc();
      frame.entries.push(entry(graph, path, closure.captured, self, args));
    }
    if (made.length === 0) frame.entries.push(entry(graph, new Path(EMPTY_HEAP, run.start), [], self, args));
    this.#finish(frame);
    if (run.steps <= 0) this.allowance = SMALL_ALLOWANCE;
    return run;
  }

  #self({ unit }: Body): AbstractObject {
    return ts.isClassLike(unit) ? new AbstractObject("instance", undefined, PRIVATE) : unknown(undefined);
  }

  #finish(frame: Frame): Outcome[] {
    const outcomes = drive(frame);
    for (const { path } of outcomes) frame.run.exits.add(path.pathNode.then());
    return outcomes;
  }

  /** A run whose result is kept for the project has an allowance that does not depend on the linted file. */
  #quietly(
    graph: Graph,
    body: Body | undefined,
    self?: AbstractObject,
    args: readonly Value[] = [],
  ): { frame: Frame; outcomes: Outcome[] } {
    const run = new Run(this, false, undefined);
    run.steps = librariesIn(this.project).has(core) ? ALLOWANCE : SMALL_ALLOWANCE;
    const frame = new Frame(run, graph, body, "own");
    frame.entries.push(entry(graph, new Path(EMPTY_HEAP, run.start), [], self, args));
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
    const { effects, run } = frame;
    const summary: Summary = {
      // A promise, and a list of arguments, is none of the values that were given.
      parameters: parameters.map((value, at) =>
        graph.parameters[at]?.node.dotDotDotToken ? unknown(undefined) : value,
      ),
      self,
      results: graph.isAsync
        ? []
        : outcomes.flatMap(({ path, value, isThrown }) => (isThrown ? [] : { value, heap: path.snapshot() })),
      effects,
      acts: effects.hasSideEffects || effects.oldestChanged < self.serial,
      faults: run.findings.map(({ violation }) => ({
        violation,
        isCertain: isCertain(
          run,
          run.findings.flatMap((other) => (isTwin(violation, other.violation) ? other.violation.pathNodes : [])),
        ),
      })),
    };
    known.set(body, summary);
    return summary;
  }

  /** Whether evaluating an expression surely does nothing but give a value. */
  isEffectFree(node: TS.Expression): boolean {
    const { frame } = this.#quietly(graphOfValue(node), undefined);
    return isPure(this, frame.effects, frame.since);
  }

  /** The same for calling the function that it gives. */
  isEffectFreeToCall(node: TS.Expression): boolean {
    const { frame, outcomes } = this.#quietly(graphOfValue(node), undefined);
    const { effects } = frame;
    for (const { value } of outcomes) {
      const callee = value.kind === "object" ? calleeOf(frame, value) : value;
      if (typeof callee === "object" && callee.kind === "closure") effects.skip(callee.body);
      else if (typeof callee !== "object" || callee.kind !== "operation") return false;
    }
    return isPure(this, effects, frame.since);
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
    const copier = new Copier(path.heap, ({ serial }) => serial >= since);
    const frozen = copier.value(value);
    const variables = ts.isVariableDeclaration(node) && frozen.kind === "object" ? variablesOf(node) : [];
    const nameOf = (object: AbstractObject): string | undefined =>
      variables[
        frozen.kind === "object" ? (frozen.initial.items?.known.findIndex((one) => one.value === object) ?? -1) : -1
      ]?.name;
    for (const object of copier.copies.values()) {
      object.keep();
      if (object.form === "promise" || (object === frozen && variables.length > 0)) continue;
      const { items } = object.initial;
      const name = items && nameOf(object);
      // An empty list is there to be filled.
      const isKept =
        items?.known.length &&
        (name === undefined ? object.form === "list" : isCollectionNeverChanged(this.project, name));
      object.initial = {
        ...object.initial,
        ...forgotten(object, object.initial),
        items: isKept ? items : items && widenElements(items),
        hasEscaped: true,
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
  args: readonly Value[],
): ReturnType<typeof entryOf> {
  const state = entryOf(graph, path, captured, self, []);
  graph.parameters.forEach(({ register }, at) => (state.registers[register] = args[at]));
  if (graph.args !== NO_REGISTER) state.registers[graph.args] = unknown(undefined);
  return state;
}

/** Whether two hits are one failure of one piece of code. */
export function isTwin(one: Violation, other: Violation): boolean {
  return one.detail.kind === other.detail.kind && one.node === other.node && one.call?.node === other.call?.node;
}

/** Whether one assumption alone leads to a failure at one of these points. */
export function isCertain(run: Run, pathNodes: readonly PathNode[]): boolean {
  return isForced(run.start, new Set(pathNodes), (pathNode) => pathNode.isExit || run.exits.has(pathNode));
}
