// Unpacks and starts the offline file's script, which is stored like its other pieces to keep the file small.
import { decodeBase64 } from "./base64.js";

try {
  const packed = new Blob([decodeBase64(document.getElementById("script")?.textContent ?? "")]);
  const textContent = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).text();
  document.body.append(Object.assign(document.createElement("script"), { type: "module", textContent }));
} catch {
  const textContent = "This file could not be unpacked. Download it again, and open it in a current Chrome, Edge, Firefox or Safari.";
  document.querySelector(".loading")?.replaceWith(Object.assign(document.createElement("p"), { className: "alert", role: "alert", textContent }));
}
