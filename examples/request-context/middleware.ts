import { type AnyProduct, type Has, key, product, read, set } from "eslint-plugin-product-types/core";
import { createMiddleware } from "hono/factory";
import { HTTPException } from "hono/http-exception";

/** A Hono environment whose `parts` variable is a product of this type. */
interface With<Parts extends AnyProduct> {
  Variables: { parts: Parts };
}

export class User {
  constructor(readonly name: string) {}
}
export const RequestId = key("RequestId").of<string>();
export const Greeting = key("Greeting").of<string>();

const SESSIONS = new Map([["ada-token", new User("Ada")]]);

export const start = createMiddleware<With<AnyProduct>>(async (c, next) => {
  c.set("parts", product());
  await next();
});

// Hono types a middleware by what it provides, so inside this one the type already lists `RequestId`, and the rules
// would report `add` as a duplicate. `set` adds a part or replaces it, so it is right either way.
export const identify = createMiddleware<With<Has<typeof RequestId>>>(async (c, next) => {
  c.set("parts", set(c.var.parts, RequestId, c.req.header("X-Request-Id") ?? crypto.randomUUID()));
  await next();
});

export const authenticate = createMiddleware<With<Has<User>>>(async (c, next) => {
  const user = SESSIONS.get(c.req.header("Authorization") ?? "");
  if (!user) throw new HTTPException(401, { message: "Sign in first" });
  c.set("parts", set(c.var.parts, User, user));
  await next();
});

// This one needs the `User`, but Hono cannot tell what a middleware needs from what it provides.
export const greet = createMiddleware<With<Has<User> & Has<typeof Greeting>>>(async (c, next) => {
  const { parts } = c.var;
  c.set("parts", set(parts, Greeting, `Hello, ${read(parts, User).name}`));
  await next();
});
