// Stops an old Node before it meets code that it cannot read. So this file uses nothing recent.

// 20.20 is what is tested, but systems ship slightly older ones, and from 20.16 on they have all that is needed.
if (Number.parseInt(process.versions.node, 10) < 20 || !process.getBuiltinModule) {
  console.error(`error: xi-repl needs Node.js 20.20 or later, and this is ${process.versions.node}.`);
  console.error("21 and 22.0 to 22.2 will not do either. https://nodejs.org has a current one.");
  process.exit(2);
}
