// The library, for Node.
export * from "./library.js";
export { createPool } from "./workers/node.js";
