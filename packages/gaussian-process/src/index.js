export { fitGp, refitGp } from "./fit";
export { gpImprovement } from "./improvement";
export { loadGp, saveGp } from "./save";
export { simulateGp } from "./simulate";
