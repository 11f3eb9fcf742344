import { serveJobs } from "@mort/bootstrap";
import { prepare } from "./job";

serveJobs("@mort/valuation/worker", prepare);
