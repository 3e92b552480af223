// Runs the jobs of crates/jobs, one at a time.
import { startPart, startWorkerModule, workerGlue } from "./workers.js";

const PROGRESS_INTERVAL_MS = 50;

/** @type {Record<string, Promise<void>>} */
const started = {};
let lastProgressAt = 0;
/** The current job. If it needs a part that is not loaded, it runs again when that part arrives. @type {import("./types.js").JobRequest} */
let job;
/** @type {{ part: string, crash: unknown }[]} */
const unanswered = [];

/**
 * @param {import("./types.js").WorkerReply} message
 * @param {Iterable<ArrayBuffer>} [transfer]
 */
function reply(message, transfer = []) {
  self.postMessage(message, { transfer: [...transfer] });
}

/** @param {number} progress */
function reportProgress(progress) {
  if (performance.now() - lastProgressAt < PROGRESS_INTERVAL_MS) return;
  lastProgressAt = performance.now();
  reply({ progress });
}

/**
 * @param {unknown} value
 * @param {Set<ArrayBuffer>} found
 */
function buffersIn(value, found = new Set()) {
  if (ArrayBuffer.isView(value)) found.add(/** @type {ArrayBuffer} */ (value.buffer));
  else if (value && typeof value === "object") for (const item of Object.values(value)) buffersIn(item, found);
  return found;
}

/** @param {unknown} error */
const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @param {unknown} cause
 * @returns {import("./types.js").WorkerReply}
 */
function stopped(cause) {
  return { error: `The engine stopped (${messageOf(cause)}). It may have run out of memory. Your input is kept, so you can try again.`, retryable: true };
}

/**
 * Makes a job the current one, and starts its module if no earlier job has.
 * @param {import("./types.js").JobRequest} next
 */
function take(next) {
  job = next;
  const start = () => startWorkerModule(job.runner, job.module, (part, crash) => unanswered.push({ part, crash }));
  return (started[job.runner] ??= start().then((glue) => glue.onProgress(reportProgress)));
}

/** @returns {import("./types.js").WorkerReply} */
function run() {
  try {
    return { result: workerGlue[job.runner].runJob(job.name, job.request) };
  } catch (error) {
    const crashed = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    return crashed ? stopped(error) : { error: messageOf(error), retryable: false };
  }
}

self.onmessage = async (/** @type {MessageEvent<import("./types.js").WorkerRequest>} */ { data }) => {
  try {
    if ("part" in data) await startPart(data.part, data.module);
    else await take(data);
    const outcome = run();
    const [first] = unanswered.splice(0);
    if (first) reply(first.crash ? stopped(first.crash) : { needs: first.part });
    else reply(outcome, buffersIn(outcome));
  } catch (error) {
    reply(stopped(error));
  }
};
