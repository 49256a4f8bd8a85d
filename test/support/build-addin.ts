import { build } from "./build.js";

export const setup = () => build("addin");
