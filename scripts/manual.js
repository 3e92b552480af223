// Renders the users' pages of docs/ as the data file that src/site/manual.rs shows and searches.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { marked } from "marked";

const DEVELOPER_PAGES = ["architecture", "development", "pages"];
const RECORD_SEPARATOR = "\x1e";
const FIELD_SEPARATOR = "\x1f";
const HEADING_SELECTOR = "h1, h2, h3, h4";

/** @param {string} markdown */
function parseMarkdown(markdown) {
  return parseHTML(`<html><body>${marked.parse(markdown, { async: false })}</body></html>`).document.body;
}

/**
 * Points each link between pages at its hash route, and replaces a link to any other file with its text.
 * @param {HTMLElement} body
 * @param {string} pageName
 * @param {string[]} pageNames
 */
function rewriteLinks(body, pageName, pageNames) {
  for (const link of body.querySelectorAll("a")) {
    const target = link.getAttribute("href") ?? "";
    if (/^https?:/.test(target)) continue;
    const [path, anchor] = target.split("#");
    const name = path.replace(/^docs\/|\.md$/g, "") || pageName;
    if (pageNames.includes(name)) link.setAttribute("href", `#/manual/${name}${anchor ? `?at=${anchor}` : ""}`);
    else link.replaceWith(...link.childNodes);
  }
}

/**
 * Gives each heading but the title the id that GitHub gives it.
 * @param {HTMLElement} body
 */
function assignHeadingIds(body) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const heading of body.querySelectorAll(HEADING_SELECTOR)) {
    const slug = (heading.textContent ?? "").toLowerCase().replace(/[^\p{L}\p{Nd}_ -]/gu, "").replaceAll(" ", "-");
    const count = counts.get(slug) ?? 0;
    counts.set(slug, count + 1);
    if (heading.localName !== "h1") heading.id = count === 0 ? slug : `${slug}-${count}`;
  }
}

/**
 * Lets wide tables and code scroll, also by keyboard.
 * @param {HTMLElement} body
 */
function wrapWideBlocks(body) {
  for (const block of body.querySelectorAll("pre")) block.setAttribute("tabindex", "0");
  for (const table of body.querySelectorAll("table")) {
    const wrapper = body.ownerDocument.createElement("div");
    for (const [name, value] of Object.entries({ class: "scroll", tabindex: "0", role: "group", "aria-label": "Table" })) wrapper.setAttribute(name, value);
    table.replaceWith(wrapper);
    wrapper.append(table);
  }
}

/**
 * Builds the contents page from the README's section "Manual", and appends the pages that it does not link to.
 * @param {string} readme
 * @param {Map<string, HTMLElement>} pages
 */
function buildContentsPage(readme, pages) {
  const section = /^## Manual\r?\n([^]*?)^## /m.exec(readme)?.[1] ?? "";
  const unlisted = [...pages].filter(([name]) => !section.includes(`(docs/${name}.md`));
  const items = unlisted.map(([name, page]) => `- [${page.querySelector("h1")?.textContent}](${name}.md)\n`);
  const body = parseMarkdown(`# Manual\n${section}\n${items.join("")}`);
  rewriteLinks(body, "", [...pages.keys()]);
  for (const row of body.querySelectorAll("tbody tr")) if (!row.querySelector("a")) row.remove();
  return body;
}

/**
 * Returns one record for each heading of a page.
 * @param {string} name
 * @param {HTMLElement} body
 */
function formatRecords(name, body) {
  if (body.firstElementChild?.localName !== "h1") throw new Error(`docs/${name}.md does not start with a level-1 heading.`);
  assignHeadingIds(body);
  wrapWideBlocks(body);
  /** @type {Element[][]} */
  const sections = [];
  for (const block of body.children) {
    if (block.matches(HEADING_SELECTOR)) sections.push([]);
    sections[sections.length - 1].push(block);
  }
  const title = sections[0][0].textContent;
  return sections.map((blocks) => {
    const [heading, ...content] = blocks;
    const text = content.map((block) => block.textContent).join(" ").replace(/\s+/g, " ").trim();
    return [name, title, heading.id, heading.textContent, text, blocks.map((block) => block.outerHTML).join("")].join(FIELD_SEPARATOR);
  });
}

/**
 * @param {string} root The directory that holds README.md and docs/.
 * @returns {Record<string, string>} The content of the manual's data file, by its name.
 */
export function buildManual(root = ".") {
  const readText = (/** @type {string} */ path) => readFileSync(join(root, path), "utf8");
  const fileNames = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
  const names = fileNames.map((name) => name.replace(/\.md$/, "")).filter((name) => !DEVELOPER_PAGES.includes(name)).sort();
  const pages = new Map(names.map((name) => [name, parseMarkdown(readText(`docs/${name}.md`))]));
  for (const [name, body] of pages) rewriteLinks(body, name, names);
  pages.set("", buildContentsPage(readText("README.md"), pages));
  return { "manual.txt": [...pages].flatMap(([name, body]) => formatRecords(name, body)).join(RECORD_SEPARATOR) };
}
