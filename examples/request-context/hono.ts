import { part } from "eslint-plugin-product-types/core";
import { Hono } from "hono";
import { hello } from "./hello.js";
import { Header, Unauthorized } from "./steps.js";

export const app = new Hono();

app.get("/hello", async (c) => {
  const request = part(Header, (name) => c.req.header(name));
  return c.text(await hello(request));
});

app.onError((error, c) => {
  if (error instanceof Unauthorized) return c.text(error.message, 401);
  console.error(error);
  return c.text("Internal error", 500);
});
