import { part } from "eslint-plugin-product-types/core";
import express, { type NextFunction, type Request, type Response } from "express";
import { hello } from "./hello.js";
import { Header, Unauthorized } from "./steps.js";

export const app = express();

app.get("/hello", async (req, res) => {
  const request = part(Header, (name) => req.get(name));
  res.type("text").send(await hello(request));
});

app.use((error: unknown, _req: Request, res: Response, next: NextFunction) => {
  if (error instanceof Unauthorized) res.status(401).type("text").send(error.message);
  else next(error);
});
