import { preset } from "../../tooling/config/tsup";

export default preset();
