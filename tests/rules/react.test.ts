import { describeFixtures } from "../support/fixtures.js";

describeFixtures("react");
