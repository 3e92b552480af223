// What wasm-bindgen generates here at build time, for the type checker.
import type { Mounted, Props, Runtime } from "../types.js";

export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
export function mount(container: HTMLElement, props: Props, runtime: Runtime): Mounted;
export function mountSite(container: HTMLElement, runtime: Runtime, onReady: (value?: unknown) => void): void;

/** What src/site/prerender.rs says about a page. */
export interface PageHead {
  title: string;
  description: string;
  dataFile: string | null;
  tool: string | null;
  products: { model: string; vendor: string | null; headlines: { name: string; text: string }[] }[];
}
export function pageFolders(runtime: object): [folder: string, listed: boolean][];
export function prerenderPage(app: Element, runtime: object, folder?: string): PageHead | null;
