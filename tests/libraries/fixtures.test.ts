import { describe } from "vitest";
import { describeFixtures } from "../support/fixtures.js";

// The functions in these fixtures assert what the library does, and a failed assertion counts as an unmarked throw.
describe.each(["opentelemetry", "angular", "own-containers"])("%s", (folder) => {
  describeFixtures(folder);
});
