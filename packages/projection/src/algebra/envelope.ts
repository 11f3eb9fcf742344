export { dot } from "@mort/core";
