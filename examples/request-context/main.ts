// A request context that each step adds its own part to. The same steps serve Hono and Express.
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { app as expressApp } from "./express.js";
import { app as honoApp } from "./hono.js";

const server = expressApp.listen(0, "127.0.0.1");
await once(server, "listening");
const url = `http://127.0.0.1:${String((server.address() as AddressInfo).port)}/hello`;

for (const token of ["ada-token", "no-token"]) {
  const init = { headers: { Authorization: token, "X-Request-Id": "42" } };
  const responses = { Hono: await honoApp.request("/hello", init), Express: await fetch(url, init) };
  for (const [name, response] of Object.entries(responses)) console.log(name, response.status, await response.text());
}

server.close();
