import { part, product } from "eslint-plugin-product-types/core";
import { Clock, type Loan, Loans, Mailer } from "./services.js";

const LOANS: readonly Loan[] = [
  { reader: "Ada", title: "Flatland", due: new Date("2020-03-01") },
  { reader: "Alan", title: "Erewhon", due: new Date("2020-06-01") },
];

/** The environment that the application runs in. */
export const live = product(
  part(Clock, { now: () => new Date() }),
  part(Loans, { open: () => Promise.resolve(LOANS) }),
  part(Mailer, {
    send(to, text) {
      console.log(`To ${to}: ${text}`);
      return Promise.resolve();
    },
  }),
);
