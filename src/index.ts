export { has, hasAll, read, readIfPresent, set, update, updateAll, updateIfPresent } from "./access.js";
export { add, merge, part, pick, product, remove } from "./build.js";
export { ProductError } from "./error.js";
export { key } from "./key.js";
export { fromRecord, toRecord } from "./record.js";
export type { AnyKey, AnyProduct, Has, Key, PartOf, Product, ValueOf, Without } from "./types.js";
