import { dist, listCurrentFiles } from "./index.js";

/** The path in dist/ of a hashed asset, such as "worker" or "site". */
export function asset(name) {
  return listCurrentFiles(dist).find((path) => path.startsWith(`assets/${name}-`));
}
