// The page's data, as output/report/data.py packs it. The scripts of this folder form one module.
const DATA = JSON.parse(document.getElementById("data").textContent);
const SEVERITIES = ["error", "warning", "notice"];

// Each row keeps its packed cells, and reads them by name through a prototype that all rows share.
function unpack({ shared, own, combinations, rows }) {
  class Row {
    constructor(cells) { this.cells = cells; }
  }
  const define = (name, get) => Object.defineProperty(Row.prototype, name, { get });
  shared.forEach((names, set) => names.forEach((name, column) => {
    define(name, function () { return combinations[set][this.cells[set]][column]; });
  }));
  own.forEach((name, column) => define(name, function () { return this.cells[shared.length + column]; }));
  return rows.map((cells) => new Row(cells));
}

function groupBy(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) {
    const key = keyOf(row);
    if (groups.has(key)) groups.get(key).push(row);
    else groups.set(key, [row]);
  }
  return groups;
}

function lazy(make) {
  let value;
  return () => (value ??= make());
}

const findings = unpack(DATA.findings);
const subjects = unpack(DATA.subjects);
const subjectsById = new Map(subjects.map((subject) => [subject.subject_id, subject]));
const namesakes = groupBy(subjects, (subject) => subject.subject);
const records = lazy(() => unpack(DATA.records));
const values = lazy(() => unpack(DATA.values));
const timelines = lazy(() => groupBy(unpack(DATA.timeline), (entry) => entry.subject_id));
const titles = new Map(DATA.titles);
const siteNames = new Map(DATA.labels.sites);
const eventNames = new Map(DATA.labels.events);
const formNames = new Map(DATA.labels.forms);

function labelsOf(version) {
  const found = DATA.labels.definitions.find((each) => each.versions.includes(version)) ?? {};
  return Object.fromEntries(["groups", "items", "codeLists", "units"].map((part) => [part, new Map(found[part])]));
}

const isCurrent = (finding) => finding.status !== "resolved" && finding.status !== "not rechecked";
const toneOf = (finding) => (finding.acceptance === "accepted" || !isCurrent(finding) ? "accepted" : finding.severity);
const urgency = (finding) => [...SEVERITIES, "accepted"].indexOf(toneOf(finding));
const withKey = (name, key) => (name && key ? `${name} ${key}` : name ?? "");
const siteTitle = (site) => (siteNames.has(site) ? `${site} (${siteNames.get(site)})` : site);
const formName = (oid) => formNames.get(oid) || oid;
const eventTitle = (row) => withKey(eventNames.get(row.event) || row.event, row.event_key);
const formTitle = (row) => withKey(formName(row.form), row.form_key === "1" ? null : row.form_key);
const naturally = new Intl.Collator("en", { numeric: true }).compare;
const thousands = (number) => number.toLocaleString("en");
const counted = (number, noun) => `${thousands(number)} ${noun}${number === 1 ? "" : "s"}`;
