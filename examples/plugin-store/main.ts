// Each plugin owns one part of the state, with its actions and its schema. Only this file knows them all.
import { fromRecord, product, read, toRecord } from "eslint-plugin-product-types/core";
import { z } from "zod";
import { Store } from "./store.js";
import * as theme from "./theme.js";
import * as todos from "./todos.js";

const initial = product(theme.initial, todos.initial);
type State = typeof initial;

// These names are the saved format, so renaming a class or minifying it changes nothing.
const KEYS = { theme: theme.Theme, todos: todos.Todos };
const Saved = z.object({ theme: theme.schema, todos: todos.schema });

function restore(json: string): State {
  const saved = Saved.safeParse(JSON.parse(json));
  return saved.success ? fromRecord(saved.data, KEYS) : initial;
}

let disk = "";
const store = new Store(initial);
store.subscribe((state) => {
  disk = JSON.stringify(toRecord(state, KEYS));
});

store.dispatch(todos.create("write"));
store.dispatch(todos.create("test"));
store.dispatch(todos.finish("write"));
store.dispatch(theme.toggle);
console.log("saved", disk);

const restored = restore(disk);
console.log("restored", read(restored, theme.Theme), read(restored, todos.Todos).open);
console.log("from a bad file", read(restore('{"theme":"pink"}'), theme.Theme));
