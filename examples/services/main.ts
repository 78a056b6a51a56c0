// An environment of services, passed as one argument. `reminders.test.ts` runs the same code with another clock.
import { live } from "./live.js";
import { remind } from "./reminders.js";

await remind(live);
