// Whether converting, iterating, copying or testing against a value of some type may run the program's own code.

import type TS from "typescript";
import { DATA_DEPTH } from "../bounds.js";
import { isFn } from "../syntax/functions.js";
import * as ts from "../typescript.js";
import { isProductType } from "./bare-values.js";
import { builtInTypeName } from "./member-types.js";
import { constraintOf, hasFlag, isPrimitiveType, isVariableType, typeArgumentsOf, unionMembers } from "./predicates.js";
import { perProject, type Project } from "./project.js";
import { accessorNamesOf } from "./references.js";
import { hasSubclasses } from "./subclasses.js";

const COLLECTIONS = /^(?:Readonly)?(?:Array|Map|Set)$|^(?:Array|Map|Set|String|RegExpString)Iterator$|^RegExp\w+Array$/;

function membersOf(project: Project, type: TS.Type): readonly TS.Type[] {
  return unionMembers((isVariableType(type) ? constraintOf(project, type) : undefined) ?? type);
}

/** Whether a value may have a `toString`, a `toJSON` or a getter, itself or in its fields. Only plain data has none. */
export const mayRunCodeWhenConverted = perProject(
  (project: Project, type: TS.Type): boolean => !isData(project, type, 0),
);

function isData(project: Project, type: TS.Type, depth: number): boolean {
  const { checker } = project;
  const isInnerData = (inner: TS.Type): boolean => depth < DATA_DEPTH && isData(project, inner, depth + 1);
  return membersOf(project, type).every((member) => {
    if (isPrimitiveType(member)) return true;
    if (!hasFlag(member, ts.TypeFlags.Object) || member.getCallSignatures().length > 0) return false;
    if (checker.isArrayType(member) || checker.isTupleType(member))
      return typeArgumentsOf(project, member).every(isInnerData);
    if (["Date", "RegExp"].includes(builtInTypeName(project, member))) return true;
    const fields = member.getProperties();
    return (
      fields.length > 0 &&
      fields.every((field) => field.flags & ts.SymbolFlags.Property && isInnerData(checker.getTypeOfSymbol(field))) &&
      !hasSubclasses(project, member.getSymbol()?.valueDeclaration)
    );
  });
}

/** Whether a value may be a generator, or have an iterator of the program's own. */
export const mayRunCodeWhenIterated = perProject((project: Project, type: TS.Type): boolean =>
  membersOf(project, type).some(
    (member) =>
      !isPrimitiveType(member) &&
      !project.checker.isTupleType(member) &&
      !COLLECTIONS.test(builtInTypeName(project, member)) &&
      !isProductType(project, member),
  ),
);

/** Whether a value may have a getter of its own. Those of a class are on its prototype, which a spread leaves out. */
export const mayRunCodeWhenCopied = perProject((project: Project, type: TS.Type): boolean =>
  accessorsOf(project, type).some(({ parent }) => ts.isObjectLiteralExpression(parent)),
);

/** Whether reading or writing some property of a value may run a getter or a setter. */
export const hasAccessors = perProject(
  (project: Project, type: TS.Type): boolean => accessorsOf(project, type).length > 0,
);

function accessorsOf(project: Project, type: TS.Type): TS.Node[] {
  if (accessorNamesOf(project).size === 0) return [];
  const properties = membersOf(project, type).flatMap((member) => member.getProperties());
  return properties.flatMap(({ declarations = [] }) => declarations.filter((one) => ts.isAccessor(one) && isFn(one)));
}

/** Whether the right side of an `instanceof` has a `Symbol.hasInstance` method of its own. */
export function mayRunCodeAsClass(_: Project, type: TS.Type): boolean {
  return type.getProperties().some(({ name }) => name.startsWith("__@hasInstance"));
}
