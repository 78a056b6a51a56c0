import { describeFixtures } from "../support/fixtures.js";

describeFixtures("expected");
