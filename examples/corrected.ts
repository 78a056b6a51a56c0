import {
  add,
  type AnyProduct,
  type Has,
  key,
  part,
  product,
  read,
  set,
  update,
} from "eslint-plugin-product-types/core";
import { pipe } from "eslint-plugin-product-types/fp";
import { Meters, older, User } from "./model.js";

const Host = key("Host").of<string>();
const app = product(new User("Ada", 36), new Meters(1.65), "en", part(Host, "localhost"));

// It knows about one part, and its caller gets the whole type back.
const birthday = <P extends Has<User>>(p: P): P => update(p, User, older);
const next = birthday(app);

console.log(next);
console.log(read(next, User).age, read(next, Meters).value, read(next, Host));

const stamp = <P extends AnyProduct>(p: P) => set(p, Date, new Date());
export const sent = pipe(product("hello"), stamp, stamp);

export function listen(ports: number[]) {
  return add(product("localhost"), ports);
}

export function celebrate() {
  return update(app, User, older);
}
