import assert from "node:assert/strict";
import { test } from "node:test";
import { override, part } from "eslint-plugin-product-types/core";
import { live } from "./live.js";
import { overdue } from "./reminders.js";
import { Clock } from "./services.js";

await test("a loan is overdue only after its date", async () => {
  const inApril = part(Clock, { now: () => new Date("2020-04-01") });
  const env = override(live, inApril);
  const titles = (await overdue(env)).map(({ title }) => title);
  assert.deepEqual(titles, ["Flatland"]);
});
