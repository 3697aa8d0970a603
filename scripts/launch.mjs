#!/usr/bin/env node
// The entry of the bundle. The program is imported late, since Node reads all static imports before it runs any.
import "./require-node.mjs";

import("../src/main.ts");
