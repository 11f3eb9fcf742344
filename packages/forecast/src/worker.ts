import { serveJobs } from "@mort/bootstrap";
import { prepare } from "./bootstrap/replicate";

serveJobs("@mort/forecast/worker", prepare);
