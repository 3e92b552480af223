// scripts/modules.js generates this module. It holds wasm-bindgen's glue for each worker module and each part.
import type init from "./site.js";

export interface WorkerDescription {
  functions: string[];
  signatures: string[];
  /** Each type's declaration by its name. */
  types: Record<string, string>;
}

interface ModuleGlue {
  default: typeof init;
  initSync(options: { module: BufferSource }): unknown;
}

export interface WorkerGlue extends ModuleGlue {
  onProgress(listener: (fraction: number) => void): void;
  onPartRequest(relay: (part: string, name: string, request: Uint8Array) => unknown): void;
  useCatalog(entries: Uint8Array[]): void;
  describeApi(): WorkerDescription;
  /** Only in a module that has jobs. */
  runJob(name: string, request: unknown): unknown;
  /** Only in `panels-worker`. */
  packPanels(
    files: Record<string, Uint8Array>,
    families: Record<string, Uint8Array>,
    includeLinux: boolean,
  ): { errors: string[]; catalog: Uint8Array; data: Record<string, Uint8Array>; linkedFiles: Record<string, string[]> };
}

export const workerGlue: Record<string, WorkerGlue>;
export const partGlue: Record<string, ModuleGlue & { answer(name: string, request: Uint8Array): Uint8Array | undefined }>;
