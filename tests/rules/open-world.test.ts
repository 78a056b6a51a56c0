import { describeFixtures } from "../support/fixtures.js";

describeFixtures("open-world");
