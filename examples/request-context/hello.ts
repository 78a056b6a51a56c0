import { type Has, read } from "eslint-plugin-product-types/core";
import { pipeAsync } from "eslint-plugin-product-types/fp";
import { authenticate, greet, Greeting, type Header, identify, RequestId } from "./steps.js";

/** The route for both servers. With `greet` before `authenticate`, it would not compile. */
export async function hello(request: Has<typeof Header>): Promise<string> {
  const context = await pipeAsync(request, identify, authenticate, greet);
  return `${read(context, Greeting)} (request ${read(context, RequestId)})`;
}
