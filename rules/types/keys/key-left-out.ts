import type TS from "typescript";
import { isFunctionExpression } from "../../syntax/functions.js";
import * as ts from "../../typescript.js";
import { valuesOfType } from "../bare-values.js";
import type { WrittenCall } from "../calls/library-calls.js";
import type { Project } from "../project.js";
import { typedKeyOf } from "./key-expressions.js";

/** Whether a call has something else, or nothing, where its key belongs. */
export function isKeyLeftOut(
  project: Project,
  { library, operation, node, keys: [key], subject, isStep, hasUnknownRoles }: WrittenCall,
): boolean {
  if (!library.typeMembers || hasUnknownRoles) return false;
  if (operation.kind === "pick") return (subject !== undefined || isStep) && !key && node.typeArguments !== undefined;
  if (!operation.roles.includes("key") || (node.arguments.length === 0 && !(isStep && node.typeArguments)))
    return false;
  if (!key) return true;
  const isShort = node.arguments.length + Number(isStep) < operation.roles.length;
  if (isFunctionExpression(key)) return true;
  if (typedKeyOf(project, key)) return false;
  // The compiler takes any function for a class, so a callback in the key's place may even compile.
  return valuesOfType(project, project.checker.getTypeAtLocation(key)).every((value) => {
    if (value.kind !== "keyless") return isShort && value.kind !== "unknown";
    if (value.reason === "function")
      return (
        isShort ||
        (value.type.getCallSignatures().length > 0 && !mayBeConstructor(value.type.getSymbol()?.valueDeclaration))
      );
    return isShort && value.reason !== "key";
  });
}

/** Whether a function may be a class. Only an arrow function or a method is sure not to be one. */
function mayBeConstructor(declaration: TS.Node | undefined): boolean {
  return !declaration || !(ts.isArrowFunction(declaration) || ts.isMethodDeclaration(declaration));
}
