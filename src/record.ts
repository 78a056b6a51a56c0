import { read } from "./access.js";
import { checkRecord, keysByName } from "./checks.js";
import { ProductError } from "./error.js";
import { open, storeOf } from "./store.js";
import type { KeysByName, NeedsByName, PickedByName, ValuesByName } from "./types.js";

/**
 * A plain object with the value that each key finds, under the name that you give it. Those names survive a minifier,
 * so the result can be saved.
 *
 * @throws `ABSENT_PART` or `AMBIGUOUS_PART` unless each key finds exactly one part.
 * @example
 * toRecord(app, { host: Host, port: Number }); // { host: "localhost", port: 8080 }
 */
export function toRecord<Keys extends KeysByName<Keys>>(p: NoInfer<NeedsByName<Keys>>, keys: Keys): ValuesByName<Keys> {
  const store = open(p) as never;
  return Object.fromEntries(keysByName(keys).map(([name, key]) => [name, read(store, key)])) as never;
}

/**
 * A product with one part for each of `keys`, in their order, which holds the value of that name in `record`. It
 * neither validates values nor revives instances.
 *
 * @throws `ABSENT_PART` if `record` lacks a name, and `DUPLICATE_PART` if two names have one key.
 * @example
 * fromRecord({ host: "localhost", port: 8080 }, { host: Host, port: Number });
 */
export function fromRecord<Keys extends KeysByName<Keys>>(
  record: NoInfer<ValuesByName<Keys>>,
  keys: Keys,
): PickedByName<Keys> {
  checkRecord(record);
  return storeOf(keysByName(keys).map(([name, key]) => [key, fieldOf(record, name)])) as never;
}

function fieldOf(record: Record<string, unknown>, name: string): unknown {
  // A getter of the record's class counts. What every object inherits, such as `constructor`, does not.
  if (name in {} ? Object.hasOwn(record, name) : name in record) return record[name];
  throw new ProductError("ABSENT_PART", `Record does not contain ${name}`);
}
