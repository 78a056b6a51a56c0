export {
  has,
  hasAll,
  override,
  read,
  readIfPresent,
  replace,
  set,
  update,
  updateAll,
  updateIfPresent,
} from "./access.js";
export { add, merge, part, pick, product, remove } from "./build.js";
export { ProductError } from "./error.js";
export { key } from "./key.js";
export { fromRecord, toRecord } from "./record.js";
export type * from "./types.js";
