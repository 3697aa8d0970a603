#!/usr/bin/env node
import { program } from "./load.mjs";

program.main();
