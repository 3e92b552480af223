/**
 * Fails with an error whose message is only the cause, such as "HTTP 404".
 * @param {URL} url
 * @param {(byteCount: number) => void} [assertSize] It gets the declared length before the body is read, and may throw.
 */
export async function download(url, assertSize) {
  const response = await fetch(url).catch(() => Promise.reject(new Error("no answer")));
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  assertSize?.(Number(response.headers.get("Content-Length")));
  return new Uint8Array(await response.arrayBuffer());
}
