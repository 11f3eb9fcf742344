import { serveJobs } from "./pool/serve";
import { prepareReplicates } from "./replicate";

serveJobs("@mort/bootstrap/worker", prepareReplicates);
