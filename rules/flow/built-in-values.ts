import { type Member, SPREAD } from "../ir/instructions.js";
import * as ts from "../typescript.js";
import { entriesOf, ownMembers } from "./collections.js";
import { branch } from "./conditions.js";
import type { Frame } from "./frame.js";
import { itemsOf } from "./lists.js";
import { record } from "./objects.js";
import { asValues, compute } from "./operators.js";
import type { CallArguments } from "./out-of-view.js";
import { gives, type Outcome, type Path } from "./path.js";
import { type Elements, listOf } from "./values.js";

/** What a built-in that tests, copies or lists a value gives, if the flow can tell. */
export function evaluate(
  frame: Frame,
  path: Path,
  target: string,
  { receiver, args }: CallArguments,
): Outcome[] | undefined {
  const [first, second] = args;
  if (args.some(({ isSpread }) => isSpread)) return undefined;
  const listed = (items: Elements | undefined): Outcome[] | undefined =>
    items && [gives(path, listOf(frame.node, items))];
  switch (target) {
    case "Boolean":
      return first && asValues(branch(frame, path, first.value, "truthy"));
    case "ObjectConstructor.is": {
      const result = first && compute(frame, path, "===", first.value, second?.value);
      return Array.isArray(result) ? result : result && [gives(path, result)];
    }
    case "ObjectConstructor.assign": {
      // Onto a new object, it is a spread.
      if (!first?.node || !ts.isObjectLiteralExpression(first.node)) return undefined;
      const sources = args.map(({ value }) => value);
      return [gives(path, record(frame, path, new Array<Member>(sources.length).fill(SPREAD), sources))];
    }
    case "ObjectConstructor.keys":
    case "ObjectConstructor.values":
    case "ObjectConstructor.entries":
      return listed(first && ownMembers(frame, path, first, target.slice(target.indexOf(".") + 1)));
    case "Set.keys":
    case "Set.values":
    case "ReadonlySet.keys":
    case "ReadonlySet.values":
      return listed(itemsOf(path, receiver));
    case "Array.entries":
    case "ReadonlyArray.entries":
      return receiver?.kind === "object" ? [gives(path, entriesOf(frame, path, receiver))] : undefined;
    default:
      return undefined;
  }
}
