import { preset } from "../../tooling/config/tsup";

export default preset({ entry: ["src/index.ts", "src/worker.ts"], splitting: false });
