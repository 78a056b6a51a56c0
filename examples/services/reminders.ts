// Each function lists the services that it uses, and takes any environment that has them.
import { type Product, read } from "eslint-plugin-product-types/core";
import { Clock, type Loan, Loans, Mailer } from "./services.js";

export async function overdue(env: Product<[typeof Clock, typeof Loans]>): Promise<Loan[]> {
  const now = read(env, Clock).now();
  return (await read(env, Loans).open()).filter(({ due }) => due < now);
}

export async function remind(env: Product<[typeof Clock, typeof Loans, typeof Mailer]>): Promise<void> {
  for (const { reader, title } of await overdue(env)) await read(env, Mailer).send(reader, `${title} is overdue`);
}
