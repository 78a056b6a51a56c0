import { describeFixtures } from "../support/fixtures.js";

describeFixtures("functions");
