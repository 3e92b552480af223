// Written for each bundle by scripts/kit.js and scripts/library.js.
declare module "panelsheet:generated" {
  export const urls: Record<string, URL>;
  export const fileNames: Record<string, string>;
  export const homeUrl: URL;
  export const dataUrl: URL;
  export const packs: import("../cli/site/kit.js").Packs;
  export function readPacked(id: string): Promise<string>;
  /** Changes whenever the form of a packed panel may have changed. */
  export const release: string;
  export const workerSource: string;
  export const styles: string;
}
