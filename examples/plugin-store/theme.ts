import { key, part } from "eslint-plugin-product-types/core";
import { update } from "eslint-plugin-product-types/fp";
import { z } from "zod";

export const schema = z.enum(["light", "dark"]);
export const Theme = key("Theme").of<z.infer<typeof schema>>();
export const initial = part(Theme, "light");

export const toggle = update(Theme, (theme) => (theme === "light" ? "dark" : "light"));
