/** Where each module lies in its pack, once that is unpacked. */
export type Packs = Record<string, { pack: string; start: number; end: number }>;

/** Everything that a site is made from, except its panels, title and logo. scripts/kit.js makes it. */
export interface Kit {
  /** Each wasm module by its name. */
  modules: Record<string, Uint8Array<ArrayBuffer>>;
  /** The same modules in a few packs, each as base64 of xz. A quick build has none. */
  packedModules?: Record<string, string>;
  packs: Packs;
  /** The modules that the API loads: the worker modules and the parts. */
  apiModules: string[];
  /** The worker module of each function of the API. */
  apiFunctions: Record<string, string>;
  /** The bundled glue of each page module but `site`, for a hosted site. */
  pageGlue: Record<string, string>;
  /** Bundled scripts. `site`, `embed` and `api` hold a placeholder for the name of the panel data. */
  scripts: Record<"site" | "embed" | "api" | "offline" | "offlineLoader" | "worker" | "serviceWorker" | "boot" | "builder" | "prerender", string>;
  styles: string;
  /** index.html without its links and scripts. */
  template: string;
  /** The default logo, as SVG. */
  logo: string;
  types: Record<"api" | "embed", string>;
  /** The data file of the manual, by its name. */
  manual: Record<string, string>;
  /** The JSON Schema of a panel file. */
  panelSchema: string;
  /** The text of LICENCES.txt. */
  licences: string;
}
