// These cannot be seen, or would reverse the text after them. They are spelled out, as on the terminal.
const CONTROL = /[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;
const visible = (text) => text.replace(CONTROL, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`);

// Text reaches the page only as text nodes and attribute values, never as markup.
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== null && value !== undefined && value !== false) element.setAttribute(name, value);
  }
  for (const child of children.flat(2)) {
    if (child || child === 0) element.append(typeof child === "string" ? visible(child) : child);
  }
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const byId = (id) => document.getElementById(id);
const muted = (text) => html("span", { class: "muted" }, text);
const badge = (text, tone = text) => text && html("span", { class: `badge ${tone.replace(" ", "-")}` }, text);
const subjectLink = (row) =>
  subjectsById.has(row.subject_id) ? html("a", { href: subjectHash(row) }, row.subject) : row.subject;

// By label, so that a saved address still means the same subject in next week's report.
function subjectHash({ subject, site, subject_id: id }) {
  const alike = namesakes.get(subject);
  if (alike.length === 1) return `#${new URLSearchParams({ subject })}`;
  const nth = alike.filter((each) => each.site === site).findIndex((each) => each.subject_id === id) + 1;
  return `#${new URLSearchParams({ subject, site: site ?? "", ...(nth > 1 && { nth }) })}`;
}

// Paper has no way to unfold anything.
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll("details:not([open])")];
  for (const details of unfolded) details.open = true;
});
addEventListener("afterprint", () => unfolded.forEach((details) => { details.open = false; }));
