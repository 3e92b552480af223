// scripts/modules.js generates this module.
export type PageGlue = Pick<typeof import("./site.js"), "default" | "mount">;

/** Imports wasm-bindgen's glue for a page module other than `site`. */
export function importPageGlue(name: string): Promise<PageGlue>;
