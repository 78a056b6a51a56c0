// A request context that each middleware adds its own part to. A handler's type lists the parts of the chain before it.
import { ProductError, read } from "eslint-plugin-product-types/core";
import { Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { authenticate, greet, Greeting, identify, RequestId, start } from "./middleware.js";

const app = new Hono().use(start).use(identify);

app.get("/hello", authenticate, greet, (c) =>
  c.text(`${read(c.var.parts, Greeting)} (request ${read(c.var.parts, RequestId)})`),
);

// The wrong order compiles and lints clean, because the types only add up. It fails on the first request, and says why.
app.get("/wrong-order", greet, authenticate, (c) => c.text(read(c.var.parts, Greeting)));

app.onError((error, c) => {
  if (error instanceof HTTPException) return error.getResponse();
  return c.text(error instanceof ProductError ? `${error.code}: ${error.message}` : "Internal error", 500);
});

async function show(path: string, token: string): Promise<void> {
  const response = await app.request(path, { headers: { Authorization: token, "X-Request-Id": "42" } });
  console.log(path, response.status, await response.text());
}

await show("/hello", "ada-token");
await show("/hello", "no-token");
await show("/wrong-order", "ada-token");
