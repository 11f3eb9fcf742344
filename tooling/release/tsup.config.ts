import { preset } from "../config/tsup";

export default preset({ entry: ["src/main.ts"] });
