// The steps of the language that may call a method of their operand, such as `toString`, an iterator or a getter. Where
// one may, the interpreter treats the step as an opaque call.

import type TS from "typescript";
import { typeOf } from "../domain/contents-by-type.js";
import type { Path } from "../domain/path.js";
import type { Argument } from "../domain/values.js";
import type { Protocol } from "../ir/instructions.js";
import type { Project } from "../types/project.js";
import {
  hasAccessors,
  mayRunCodeAsClass,
  mayRunCodeWhenConverted,
  mayRunCodeWhenCopied,
  mayRunCodeWhenIterated,
} from "../types/protocols.js";
import { typeAt } from "../types/symbols.js";
import type { Activation } from "./activation.js";

/** Whether applying a protocol to a value may run the program's own code. */
export function mayRunCode(
  { project }: Activation,
  path: Path,
  { value, node }: Argument,
  protocol: Protocol,
): boolean {
  if (value.kind !== "object") return value.kind !== "literal" && protocol === "toPrimitive";
  const isMadeHere = value.form === "record" || value.form === "instance";
  const isList = path.stateOf(value).elements !== undefined;
  const byType = (test: (project: Project, type: TS.Type) => boolean): boolean => {
    const type = node && !(isMadeHere && value.node) ? typeAt(project, node) : typeOf(project, value);
    return !type || test(project, type);
  };
  switch (protocol) {
    case "toPrimitive":
      return byType(mayRunCodeWhenConverted);
    case "toPropertyKey":
      // Only an assertion lets an object pass for a key, and what is asserted may be false.
      return isMadeHere && byType(mayRunCodeWhenConverted);
    case "anyProperty":
      return !isList && byType(hasAccessors);
    case "iterate":
      return !isList && byType(mayRunCodeWhenIterated);
    case "copyProperties":
      return byType(mayRunCodeWhenCopied);
    case "hasInstance":
      return byType(mayRunCodeAsClass);
  }
}
