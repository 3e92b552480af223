// Turns a vendor's colour and footer into styles and tags of the page's head, which src/site reads.

/** @typedef {number[]} Rgb Three channels from 0 to 255. */

/** WCAG 2.1 AA, for text. */
const MIN_CONTRAST = 4.5;
const MIX_STEP = 0.01;
const MAX_FOOTER_CHARS = 1000;
const LINK_PROTOCOLS = ["https:", "http:", "mailto:", "tel:"];
/** `surface` and `backgrounds` are the colours of style/base.css that links appear on. */
const THEMES = {
  light: { surface: "#ffffff", backgrounds: ["#eef1f4", "#fdeae8", "#e2f4e8"], mixTarget: "#000000", softShare: 0.1 },
  dark: { surface: "#161e27", backgrounds: ["#1e2833", "#3a3516", "#143223"], mixTarget: "#ffffff", softShare: 0.14 },
};

/** @param {string} text */
export const escapeHtml = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * @param {string} text
 * @returns {Rgb}
 */
function parseColour(text) {
  const digits = /^#?([\da-f]{3}|[\da-f]{6})$/i.exec(text.trim())?.[1];
  if (!digits) throw new Error(`The colour must be hexadecimal, such as #c8102e, not “${text.slice(0, 40)}”.`);
  return [...Buffer.from(digits.length === 3 ? digits.replace(/./g, "$&$&") : digits, "hex")];
}

/** @param {Rgb} colour */
const formatColour = (colour) => `#${Buffer.from(colour).toString("hex")}`;

/** @type {(from: Rgb, to: Rgb, share: number) => Rgb} */
const mixColours = (from, to, share) => from.map((channel, index) => Math.round(channel + (to[index] - channel) * share));

/** @param {Rgb} colour */
function computeLuminance(colour) {
  const [red, green, blue] = colour.map((channel) => channel / 255).map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** @type {(left: Rgb, right: Rgb) => number} */
function computeContrast(left, right) {
  const luminances = [left, right].map((colour) => computeLuminance(colour) + 0.05);
  return Math.max(...luminances) / Math.min(...luminances);
}

/**
 * Returns the accent's declarations, with `colour` darkened or lightened until it is legible as text in `theme`.
 * @param {Rgb} colour
 * @param {typeof THEMES.light} theme
 */
function formatAccent(colour, theme) {
  const soft = mixColours(parseColour(theme.surface), colour, theme.softShare);
  const backgrounds = [soft, ...theme.backgrounds.map(parseColour)];
  let accent = colour;
  for (let share = MIX_STEP; backgrounds.some((background) => computeContrast(accent, background) < MIN_CONTRAST); share += MIX_STEP) {
    accent = mixColours(colour, parseColour(theme.mixTarget), share);
  }
  return `--default-accent:${formatColour(accent)};--accent-soft:${formatColour(soft)}`;
}

/**
 * Returns the rules to append to the site's styles.
 * @param {string} [colourText]
 */
export function formatBrandStyles(colourText) {
  if (!colourText) return "";
  const colour = parseColour(colourText);
  return `.panelsheet{${formatAccent(colour, THEMES.light)}}
@media screen{.panelsheet[data-theme=dark]{${formatAccent(colour, THEMES.dark)}}}
.site-header{border-top:3px solid ${formatColour(colour)}}\n`;
}

/**
 * Returns `text` as HTML. Its only markup is `[label](URL)`.
 * @param {string} text
 */
function formatFooter(text) {
  if (text.length > MAX_FOOTER_CHARS) throw new Error(`The footer has ${text.length} characters; the limit is ${MAX_FOOTER_CHARS}.`);
  return text.replace(/\[([^[\]]+)\]\(([^()]*)\)|[^]/g, (match, label, url) => {
    if (!label) return escapeHtml(match);
    if (!URL.canParse(url) || !LINK_PROTOCOLS.includes(new URL(url).protocol)) {
      throw new Error(`The footer's link “${url}” must start with one of ${LINK_PROTOCOLS.join(" ")}`);
    }
    return `<a href="${escapeHtml(new URL(url).href)}">${escapeHtml(label)}</a>`;
  });
}

/**
 * @param {string} template index.html
 * @param {import("./settings.js").SiteSettings} settings
 */
export function addSettingTags(template, { footer = "", embedButtons = false }) {
  const values = Object.entries({ footer: footer && `${formatFooter(footer)}<br>`, "embed-buttons": String(embedButtons) });
  const tags = values.map(([name, content]) => `  <meta name="panelsheet-${name}" content="${escapeHtml(content)}" />\n  `);
  return template.replace("</head>", () => `${tags.join("")}</head>`);
}
