import { add, type AnyProduct, product, read, update } from "eslint-plugin-product-types/core";
import { pipe } from "eslint-plugin-product-types/fp";
import { Feet, Meters, older, User } from "./model.js";

const app = product(new User("Ada", 36), new Meters(1.65), "en", "localhost");

update(app, User, older);

console.log(read(app, Feet).value);

const stamp = <P extends AnyProduct>(p: P) => add(p, new Date());
export const sent = pipe(product("hello"), stamp, stamp);

export function listen(ports: number[]) {
  let server = product("localhost");
  for (const port of ports) server = add(server, port);
  return server;
}

export function celebrate() {
  const next = update(app, User, older);
  return app;
}
