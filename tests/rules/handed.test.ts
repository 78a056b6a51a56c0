import { describeFixtures } from "../support/fixtures.js";

describeFixtures("handed");
