// An interface does not exist at run time, so each service has a named key, which can share its name.
import { key } from "eslint-plugin-product-types/core";

export interface Clock {
  now(): Date;
}
export const Clock = key("Clock").of<Clock>();

export interface Loan {
  readonly reader: string;
  readonly title: string;
  readonly due: Date;
}
export interface Loans {
  open(): Promise<readonly Loan[]>;
}
export const Loans = key("Loans").of<Loans>();

export interface Mailer {
  send(to: string, text: string): Promise<void>;
}
export const Mailer = key("Mailer").of<Mailer>();
