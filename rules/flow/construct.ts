import { isInLibraryModule } from "../types/imports.js";
import { bodyAt } from "../syntax/scopes.js";
import { hasModifier } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { calleeOf } from "./callees.js";
import { setItems } from "./collections.js";
import { closureOf } from "./declared.js";
import { enter } from "./enter.js";
import type { CallResult, Frame } from "./frame.js";
import { runBuiltIn, runUnknown, skip } from "./out-of-view.js";
import { gives, type Path } from "./path.js";
import { isOfInterest, isRelevant } from "./relevance.js";
import { type Argument, PRIVATE, AbstractObject, type Value } from "./values.js";

/** `new C(…)`, or `super(…)` where the instance is given. */
export function construct(
  frame: Frame,
  path: Path,
  callee: Value,
  args: readonly Argument[],
  self?: Value,
): CallResult {
  const { project } = frame;
  const made = callee.kind === "object" ? callee : undefined;
  const unit = made?.declaration;
  const isInView =
    unit && ts.isClassLike(unit) && !unit.getSourceFile().isDeclarationFile && !isInLibraryModule(project, unit);
  const closure =
    isInView && !hasModifier(unit, ts.SyntaxKind.DeclareKeyword) && !hasModifier(unit, ts.SyntaxKind.Decorator)
      ? closureOf(unit)
      : undefined;
  const isWorth =
    closure &&
    (self !== undefined ||
      isRelevant(project, bodyAt(closure.body.unit)) ||
      args.some(({ value }) => isOfInterest(project, path, value)));
  const instance =
    self?.kind === "object" ? self : new AbstractObject("instance", frame.node, isWorth ? PRIVATE : undefined);
  if (!self) {
    instance.key = made?.form === "declared" ? made.key : undefined;
    instance.declaration = closure?.body.unit;
    instance.isInner = frame.role !== "own";
  }
  if (closure && !self) instance.provenance = { kind: "call", body: closure.body, receiver: undefined, args };
  if (closure && isWorth) return enter(frame, path, closure, { receiver: instance, args });
  if (closure) return skip(frame, path, closure, { receiver: undefined, args }, instance);
  const name = made && calleeOf(frame, made);
  const items = name === "Set" && !self ? setItems(frame, path, args[0]?.value) : undefined;
  if (items) instance.initial = { ...PRIVATE, items };
  const outcomes =
    (typeof name === "string" ? runBuiltIn(frame, path, name, { receiver: undefined, args }, true) : undefined) ??
    runUnknown(frame, path, { receiver: self, args });
  return outcomes.map((one) => {
    if (!one.isThrown && one.value.kind === "object" && !self) instance.possibleParts = one.value.possibleParts;
    return one.isThrown ? one : gives(one.path, instance);
  });
}
