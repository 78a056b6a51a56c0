// Every outside version that the tests install. The table in docs/setups.md follows this file.

/** npm takes nothing published after this day, which pins the tools' own dependencies too. */
export const PUBLISHED_BEFORE = "2026-12-20";

export const NODE = { oldest: "20.19.0", lts: "24.21.0", newest: "26.10.0" };

export const NEWEST = { eslint: "10.17.0", typescript: "6.0.3", "typescript-eslint": "8.76.0" };
export const OLDEST = { eslint: "9.0.0", typescript: "5.4.2", "typescript-eslint": "8.0.0" };
export const LAST_ESLINT_9 = { ...NEWEST, eslint: "9.39.5", typescript: "5.9.3" };
export const FIRST_ESLINT_10 = { eslint: "10.0.0", typescript: "5.4.5", "typescript-eslint": "8.56.0" };

export const TYPESCRIPT_7 = "7.1.2";
export const ALIAS_PAIR = {
  ...NEWEST,
  typescript: "npm:@typescript/typescript6@6.0.2",
  "@typescript/native": `npm:typescript@${TYPESCRIPT_7}`,
};

/** The peers themselves, for a project without the `typescript-eslint` package. */
export const PEERS = {
  eslint: NEWEST.eslint,
  typescript: NEWEST.typescript,
  "@typescript-eslint/parser": NEWEST["typescript-eslint"],
  "@typescript-eslint/utils": NEWEST["typescript-eslint"],
};

export const EFFECT = { effect: "4.2.1", effect3: "npm:effect@3.22.6" };

/** Up to version 13, Angular's `http` folder has a package.json with a name of its own. */
export const OLDEST_LIBRARIES = {
  "@angular/common": "4.3.0",
  angular12: "npm:@angular/common@12.2.17",
  "@opentelemetry/api": "1.0.0",
  effect: "3.0.0",
};

/** The TypeScript of an Angular 20 application, whose compiler refuses version 6. */
export const PINNED_TYPESCRIPT = "5.8.3";

/** The newest of each library. */
export const LIBRARIES = {
  "@angular/common": "22.3.4",
  "@angular/core": "22.3.4",
  "@azure/core-auth": "1.11.0",
  "@azure/core-tracing": "1.4.0",
  "@opentelemetry/api": "1.10.0",
  "@opentelemetry/core": "3.2.0",
  /** The last beta that calls its context `ServiceMap`. */
  effect: "4.0.0-beta.43",
};

/** Tools that load from the project that they lint. */
export const PROJECT_TOOLS = {
  "@microsoft/eslint-formatter-sarif": "3.1.0",
  "@rslint/core": "0.11.0",
  jiti: "2.7.0",
  svelte: "5.61.1",
  "svelte-eslint-parser": "1.13.0",
  vue: "3.5.48",
  "vue-eslint-parser": "10.5.1",
};

/** Tools that live outside the project. */
export const OUTSIDE_TOOLS = {
  "@arethetypeswrong/cli": "0.18.5",
  "@yarnpkg/cli-dist": "4.18.1",
  esbuild: "0.28.2",
  pnpm: "12.30.1",
  publint: "0.3.25",
  "vscode-langservers-extracted": "4.10.0",
};
