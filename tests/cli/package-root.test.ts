import fs from "node:fs";
import { expect, it } from "vitest";
import { check, LOST_HEADER, repository, tsconfig } from "./command.js";

const angular = (root: string, entry: string) => ({
  [`${root}/package.json`]: '{ "name": "@angular/common", "version": "12.0.0" }',
  [`${root}/http/package.json`]: JSON.stringify({ name: entry, typings: "./http.d.ts" }),
  [`${root}/http/http.d.ts`]: "export class HttpHeaders { set(name: string, value: string): HttpHeaders }",
});

it("knows a package by its root, installed or linked, whatever its nested package.json files say", () => {
  const project = repository({
    "tsconfig.json": tsconfig(),
    "installed/main.ts": LOST_HEADER,
    ...angular("installed/node_modules/@angular/common", "angular-http"),
    "linked/main.ts": LOST_HEADER,
    ...angular("vendor/common", "@angular/common/http"),
  });
  fs.mkdirSync(project.path("linked/node_modules/@angular"), { recursive: true });
  fs.symlinkSync(project.path("vendor/common"), project.path("linked/node_modules/@angular/common"), "junction");
  expect(check(project.root).reports).toEqual(["installed/main.ts:2", "linked/main.ts:2"]);
});
