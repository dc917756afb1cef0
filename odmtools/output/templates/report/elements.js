// Text reaches the page only as text nodes and attribute values, never as markup.
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== null && value !== undefined && value !== false) element.setAttribute(name, value);
  }
  for (const child of children.flat(2)) {
    if (child || child === 0) element.append(child);
  }
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const byId = (id) => document.getElementById(id);
const muted = (text) => html("span", { class: "muted" }, text);
const badge = (text, tone = text) => text && html("span", { class: `badge ${tone.replace(" ", "-")}` }, text);
// By label, so that a saved address still means the same subject in next week's report.
const subjectHash = (row) => `#${new URLSearchParams({ subject: row.subject })}`;
const subjectLink = (row) =>
  row.subject && row.subject_id !== null ? html("a", { href: subjectHash(row) }, row.subject) : row.subject;

// Paper has no way to unfold anything.
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll("details:not([open])")];
  for (const details of unfolded) details.open = true;
});
addEventListener("afterprint", () => unfolded.forEach((details) => { details.open = false; }));
