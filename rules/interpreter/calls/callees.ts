// Which function an unknown value is when it is called.

import { typeOf } from "../../domain/contents-by-type.js";
import { closureOf, isFunctionValue, operationValue } from "../../domain/functions.js";
import type { AbstractObject, Closure, OperationValue, Value } from "../../domain/values.js";
import type { BuiltIn } from "../../libraries/built-ins.js";
import { calleeAt, isSuperMember, methodOf } from "../../types/calls/callees.js";
import type { Project } from "../../types/project.js";

export type ResolvedCallee =
  | OperationValue
  /** `isReplaceable` says that another object of the receiver's type may have another function in its place. */
  | (Closure & { readonly isReplaceable: boolean })
  | { readonly kind: "builtIn"; readonly builtIn: BuiltIn | undefined };

/** What the class of its owner, or else its declaration, says. `undefined` for an opaque function. */
export function resolveCallee(project: Project, { node, provenance }: AbstractObject): ResolvedCallee | undefined {
  // An instance that was constructed here has the method of its own class, whatever its type says.
  if (provenance?.kind === "member" && typeof provenance.selector === "string" && !isSuperMember(node)) {
    const { owner, selector } = provenance;
    const method =
      owner.form === "instance" && owner.key ? methodOf(project, owner.key.valueType, selector) : undefined;
    if (method) return { ...closureOf(method), isReplaceable: owner.isStatic };
  }
  const callee = node && calleeAt(project, node);
  if (callee?.kind === "function") return { ...closureOf(callee.fn), isReplaceable: callee.isMember };
  return callee?.kind === "operation" ? operationValue(callee.called) : callee;
}

/** The name in `owner.name`, if a value was read that way. */
export function memberNameOf({ provenance }: AbstractObject): string | undefined {
  return provenance?.kind === "member" && typeof provenance.selector === "string" ? provenance.selector : undefined;
}

export function isCallable(project: Project, value: Value | undefined): boolean {
  return value?.kind === "object"
    ? (typeOf(project, value)?.getCallSignatures().length ?? 0) > 0
    : isFunctionValue(value);
}
