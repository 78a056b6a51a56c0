// The values of a module's constants. An initializer is run once for the project, by itself, and its result is then
// made static: any code may have run before it is used, so it keeps only what no code can change.

import type TS from "typescript";
import { Budget } from "../domain/budget.js";
import { Copier } from "../domain/copy.js";
import { isFullyKnown } from "../domain/elements.js";
import { havocState, isMutable } from "../domain/escape.js";
import { closureOf, operationValue } from "../domain/functions.js";
import { EMPTY_HEAP, type Outcome } from "../domain/path.js";
import { AbstractObject, literal, type Value } from "../domain/values.js";
import { graphOfValue, variablesOf } from "../ir/index.js";
import { oncePerProject, type Project } from "../types/project.js";
import { type Initializer, staticValueOf } from "../types/static-values.js";
import { declarationOfVariable } from "../types/symbols.js";
import type { Services } from "./run.js";

export interface Constant {
  /** One for each path through the initializer. None if the value is unknown. */
  readonly values: readonly Value[];
  readonly isComputed: boolean;
  /** Whether a module's variable chose among the values. Code that uses the constant may have tested that too. */
  readonly isCorrelated?: boolean;
  readonly mayMissPaths: boolean;
}

const UNKNOWN_CONSTANT: Constant = { values: [], isComputed: true, mayMissPaths: false };

const constantTable = oncePerProject(() => new Map<TS.Node, Constant | "variable">());
const initializerTable = oncePerProject(() => new Map<Initializer, Constant>());

/** What a declaration that exists once stands for. `reference` is any expression that refers to it. */
export function constantOf(services: Services, declaration: TS.Node, reference: TS.Node): Constant | "variable" {
  const known = constantTable(services.project);
  let constant = known.get(declaration);
  if (constant) return constant;
  constant = evaluateDeclaration(services, declaration, reference);
  // In a cycle of imports, a constant is unknown only until its initializer has run.
  if (constant !== UNKNOWN_CONSTANT) known.set(declaration, constant);
  return constant;
}

function evaluateDeclaration(services: Services, declaration: TS.Node, reference: TS.Node): Constant | "variable" {
  const meaning = staticValueOf(services.project, declaration, reference, services.isWorthEvaluating);
  const only = (value: Value): Constant => ({ values: [value], isComputed: false, mayMissPaths: false });
  switch (meaning.kind) {
    case "variable":
      return "variable";
    case "unknown":
      return { ...UNKNOWN_CONSTANT };
    case "operation":
      return only(operationValue(meaning.called));
    case "function":
      return only(closureOf(meaning.fn));
    case "literal":
      return only(literal(meaning.value));
    case "declared":
      return only(
        Object.assign(new AbstractObject("declared", reference).makeStatic(), { declaration, key: meaning.key }),
      );
    case "computed": {
      const constant = evaluateInOrder(services, meaning.initializer);
      const at = variablesOf(meaning.initializer).findIndex((variable) => variable.declaration === declaration);
      if (at < 0 || constant === UNKNOWN_CONSTANT) return constant;
      const values = constant.values.flatMap((list) =>
        list.kind === "object" ? (list.initial.elements?.known[at]?.value ?? []) : [],
      );
      return { ...constant, values };
    }
  }
}

/** Runs the initializers that one refers to first, so that a chain of constants of any length needs no more stack. */
function evaluateInOrder(services: Services, first: Initializer): Constant {
  const known = initializerTable(services.project);
  const waiting = known.has(first) ? [] : [first];
  const opened = new Set<Initializer>();
  for (let node = waiting.at(-1); node; node = waiting.at(-1)) {
    if (!opened.has(node)) {
      opened.add(node);
      waiting.push(...dependenciesOf(services, node).filter((other) => !known.has(other) && !opened.has(other)));
    } else if (!known.has(waiting.pop() as Initializer)) {
      known.set(node, UNKNOWN_CONSTANT);
      known.set(node, evaluate(services, node));
    }
  }
  return known.get(first) ?? UNKNOWN_CONSTANT;
}

function dependenciesOf({ project, isWorthEvaluating }: Services, node: Initializer): Initializer[] {
  const loads = graphOfValue(node).blocks.flatMap(({ instructions }) =>
    instructions.filter((one) => one.op === "load"),
  );
  return loads.flatMap(({ detail: variable, from, node: reference }) => {
    const declaration = variable.isStatic && from.length === 0 ? declarationOfVariable(project, variable) : undefined;
    const meaning =
      declaration && !constantTable(project).has(declaration)
        ? staticValueOf(project, declaration, reference, isWorthEvaluating)
        : undefined;
    return meaning?.kind === "computed" ? meaning.initializer : [];
  });
}

function evaluate(services: Services, node: Initializer): Constant {
  const { outcomes = [], since = 0, effects } = services.evaluate(node) ?? {};
  const listsVariables = variablesOf(node).length > 0;
  const values = outcomes.flatMap((outcome) =>
    outcome.isThrown ? [] : makeStatic(services.project, outcome, since, listsVariables),
  );
  const isCorrelated = outcomes.some(({ path }) => path.heap.keys.some(({ isStatic }) => isStatic));
  return { values, isComputed: true, isCorrelated, mayMissPaths: effects?.mayMissPaths ?? false };
}

function makeStatic(project: Project, { path, value }: Outcome, since: number, listsVariables: boolean): Value {
  const copier = new Copier(new Budget(Infinity), path.heap, since);
  const copy = copier.value(value);
  for (const object of copier.copies.values()) {
    object.makeStatic();
    if (object === copy && listsVariables) continue;
    const { elements } = object.initial;
    // An empty list is there to be filled, if only by the users of a package.
    const isEmptyList = isFullyKnown(elements) && elements.known.length === 0;
    const mayChange = isEmptyList || isMutable(project, object, object.initial);
    object.initial = { ...(mayChange ? havocState(EMPTY_HEAP, object) : object.initial), hasEscaped: true };
  }
  return copy;
}
