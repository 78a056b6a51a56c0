// `fromRecord` and `toRecord`, which name the parts of a product by a record of keys.

import { ANYTHING, EMPTY, keyedPart, withPart } from "../../domain/contents.js";
import { markEscaped } from "../../domain/escape.js";
import { gives, type Outcome, type Path } from "../../domain/path.js";
import type { Argument, Contents } from "../../domain/values.js";
import { keyExpressionIn } from "../../types/calls/library-calls.js";
import type { TypedKey } from "../../types/keys/comparison.js";
import { fieldsOf } from "../records.js";
import { unite } from "./combine.js";
import { keyOf } from "./keys.js";
import { lookUp } from "./lookups.js";
import type { OperationRun } from "./operation-run.js";

/** The keys in a record of them, and whether that is all of them. */
function namedKeys(
  { frame, operands: { names }, called }: OperationRun,
  path: Path,
): { keys: { name: string; key: Argument; typedKey: TypedKey | undefined }[]; isAll: boolean } {
  if (!names) return { keys: [], isAll: false };
  const { fields, isAll } = fieldsOf(frame, path, names.value);
  const keys = fields.map(([name, value]) => {
    const written = keyExpressionIn(names.node, name);
    return {
      name,
      key: { value, node: written ?? names.node },
      typedKey: keyOf(frame, called, { value, node: written }),
    };
  });
  return { keys, isAll };
}

export function fromRecord(run: OperationRun, path: Path): Outcome[] {
  const { frame, operands } = run;
  const { keys, isAll } = namedKeys(run, path);
  if (keys.length === 0 && !isAll) return [gives(path, frame.unknown())];
  const values = new Map(operands.value ? fieldsOf(frame, path, operands.value.value).fields : []);
  const contents = keys.reduce(
    (left: Contents, { name, key, typedKey }) =>
      unite(
        run,
        path,
        left,
        typedKey ? withPart(EMPTY, keyedPart(typedKey, "definite", values.get(name))) : ANYTHING,
        key,
      ),
    isAll ? EMPTY : { ...EMPTY, rest: "unlisted" },
  );
  return [run.gives(path, contents)];
}

export function toRecord(run: OperationRun, path: Path, contents: Contents): Outcome[] {
  for (const { key, typedKey } of namedKeys(run, path).keys)
    if (typedKey) lookUp(run, path, contents, typedKey, key.node);
  for (const { value } of contents.parts) markEscaped(path, value);
  return [gives(path, run.frame.unknown())];
}
