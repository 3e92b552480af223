import { startWorker } from "./assets.js";
import { compile, once } from "./modules.js";
import { readableByWorker } from "./worker-files.js";

/**
 * @typedef {object} Job
 * @property {string} runner
 * @property {string} name
 * @property {unknown} request
 * @property {(fraction: number) => void} onProgress
 * @property {(result: unknown) => void} resolve
 * @property {(error: Error) => void} reject
 */

/** A worker can hold hundreds of megabytes, which wasm never gives back, and a page can hold many widgets. */
const MAX_WORKERS = 4;
const IDLE_MS = 30_000;

/** @type {Map<string, () => Promise<WebAssembly.Module>>} */
const modules = new Map();

/** @param {string} name */
function moduleOf(name) {
  const load = modules.get(name) ?? once(() => compile(name));
  modules.set(name, load);
  return load();
}

/**
 * Copies each byte array, so that it can be transferred. This blocks the page far less than postMessage's own cloning.
 * @param {unknown} value
 * @param {ArrayBuffer[]} copies
 * @returns {unknown}
 */
function withBytesCopied(value, copies) {
  if (value instanceof Uint8Array || value instanceof Uint8ClampedArray) {
    const copy = value.slice();
    copies.push(copy.buffer);
    return copy;
  }
  if (Array.isArray(value)) return value.map((item) => withBytesCopied(item, copies));
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withBytesCopied(item, copies)]));
}

/** Runs jobs in order in one worker, which starts on first use and again after it has ended. */
export class EngineClient {
  /** The clients that have a worker. @type {Set<EngineClient>} */
  static #holders = new Set();
  /** The clients that wait for a worker, in order of arrival. @type {Set<EngineClient>} */
  static #waiting = new Set();

  /** The queue. Its first job is the one that is running. @type {Job[]} */
  #jobs = [];
  /** @type {Worker | undefined} */
  #worker;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #idleTimer;

  /** @type {import("./types.js").EngineClient["call"]} */
  call(runner, name, request, onProgress) {
    return new Promise((resolve, reject) => {
      if (this.#jobs.push({ runner, name, request, onProgress, resolve, reject }) === 1) this.#runFirst();
    });
  }

  /** Ending the worker is the only way to stop running wasm. */
  cancel() {
    EngineClient.#waiting.delete(this);
    for (const job of this.#jobs.splice(0)) job.reject(new DOMException("Cancelled.", "AbortError"));
    this.#stopWorker();
  }

  #runFirst() {
    clearTimeout(this.#idleTimer);
    const job = this.#jobs[0];
    if (!job) {
      if (this.#worker) this.#idleTimer = setTimeout(() => this.#stopWorker(), EngineClient.#waiting.size > 0 ? 0 : IDLE_MS);
      return;
    }
    this.#after(Promise.all([moduleOf(job.runner), readableByWorker(job.request)]), ([module, request]) => {
      if (!this.#worker && !this.#makeRoom()) return void EngineClient.#waiting.add(this);
      this.#worker ??= this.#startWorker();
      /** @type {ArrayBuffer[]} */
      const copies = [];
      this.#worker.postMessage({ runner: job.runner, module, name: job.name, request: withBytesCopied(request, copies) }, copies);
    });
  }

  /**
   * Waits for something that the running job needs, and then continues the job unless it was cancelled.
   * @template T
   * @param {Promise<T>} needed
   * @param {(arrived: T) => void} goOn
   */
  async #after(needed, goOn) {
    const job = this.#jobs[0];
    try {
      const arrived = await needed;
      if (this.#jobs[0] === job) goOn(arrived);
    } catch (error) {
      if (this.#jobs[0] === job) this.#receive({ error: /** @type {Error} */ (error).message, retryable: true });
    }
  }

  /** Whether another worker may start. At the limit, an idle one is ended to make room. */
  #makeRoom() {
    const holders = EngineClient.#holders;
    const idle = [...holders].find((holder) => holder.#jobs.length === 0);
    if (holders.size >= MAX_WORKERS && idle) idle.#stopWorker();
    return holders.size < MAX_WORKERS;
  }

  #startWorker() {
    const worker = startWorker();
    worker.onmessage = (event) => this.#receive(event.data);
    worker.onerror = worker.onmessageerror = (/** @type {Event} */ event) => {
      event.preventDefault();
      this.#receive({ error: "The engine stopped, or could not start. Your input is kept, so you can try again.", retryable: true });
    };
    EngineClient.#holders.add(this);
    return worker;
  }

  #stopWorker() {
    clearTimeout(this.#idleTimer);
    if (this.#worker) {
      this.#worker.onmessage = this.#worker.onerror = this.#worker.onmessageerror = null;
      this.#worker.terminate();
      this.#worker = undefined;
    }
    EngineClient.#holders.delete(this);
    for (const client of [...EngineClient.#waiting]) {
      EngineClient.#waiting.delete(client);
      client.#runFirst();
    }
  }

  /** @param {import("./types.js").WorkerReply} reply */
  #receive(reply) {
    if ("progress" in reply) return this.#jobs[0]?.onProgress(reply.progress);
    if ("needs" in reply) return void this.#after(moduleOf(reply.needs), (module) => this.#worker?.postMessage({ part: reply.needs, module }));
    const job = this.#jobs.shift();
    if ("result" in reply) {
      job?.resolve(reply.result);
    } else {
      if (reply.retryable) this.#stopWorker();
      job?.reject(Object.assign(new Error(reply.error), { retryable: reply.retryable }));
    }
    this.#runFirst();
  }
}
