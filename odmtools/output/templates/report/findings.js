// The list of findings, and its filters.
const FINDING_COLUMNS = [
  { title: "Severity", key: urgency, cell: (f) => badge(f.severity, toneOf(f)) },
  { title: "Code", class: "tight", key: (f) => f.code, cell: (f) => f.code },
  { title: "Site", key: (f) => f.site, cell: (f) => f.site },
  { title: "Subject", class: "tight", key: (f) => f.subject, cell: subjectLink },
  { title: "Form", key: (f) => formName(f.form), cell: (f) => [formTitle(f), html("small", {}, eventTitle(f))] },
  { title: "Message", class: "message", key: (f) => f.message,
    cell: (f) => html("button",
      { class: "link text", "aria-haspopup": "dialog", "data-resolution": f.resolution }, f.message || f.code) },
  { title: "Status", class: "tight", key: (f) => `${f.status} ${f.acceptance}`, cell: statusBadges },
].filter(({ title }) => title !== "Status" || findings.some((finding) => finding.status || finding.acceptance));

const filters = byId("filters");
const FILTERED = ["site", "subject", "form", "code", "severity"];
const findingList = new List(byId("finding-list"),
  { columns: FINDING_COLUMNS, noun: "finding", pageSize: 25, open: openFinding });

// An option's value is JSON, so that "none" and "all" differ from every real value.
function fillChoices(name) {
  const label = (value) => ({ form: formName, site: siteTitle }[name]?.(value) ?? value) ?? "(none)";
  const rank = name === "severity" ? (value) => SEVERITIES.indexOf(value) : label;
  const choices = [...new Set(findings.map((finding) => finding[name]))].sort((a, b) => naturally(rank(a), rank(b)));
  fill(filters.elements[name], {}, [
    html("option", { value: "" }, "All"),
    choices.map((value) => html("option", { value: JSON.stringify(value) }, label(value))),
  ]);
}

function searchable(f) {
  return (f.searchable ??= [f.id, f.code, f.severity, f.subject, siteTitle(f.site), f.event, eventTitle(f), f.form, formTitle(f),
    f.group, f.item, f.value, f.message, f.accept_reason, f.note].join("\n").toLowerCase());
}

function hasStatus(finding, status) {
  if (finding.status === status) return true;
  return isCurrent(finding) && (!status || finding.acceptance === status);
}

function applyFilters() {
  const status = filters.elements.status.value;
  const words = filters.elements.search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const chosen = FILTERED.filter((name) => filters.elements[name].value)
    .map((name) => [name, JSON.parse(filters.elements[name].value)]);
  byId("report").classList.toggle("filtered", Boolean(status || words.length || chosen.length));
  findingList.filter((finding) => hasStatus(finding, status)
    && chosen.every(([name, value]) => finding[name] === value)
    && words.every((word) => searchable(finding).includes(word)));
}

function clearFilters() {
  for (const field of filters.querySelectorAll("input, select")) field.value = "";
}

FILTERED.forEach(fillChoices);
findingList.show(findings);
applyFilters();
filters.addEventListener("input", applyFilters);
filters.addEventListener("reset", () => {
  clearFilters();
  applyFilters();
});
filters.addEventListener("submit", (event) => event.preventDefault());
filters.elements.search.addEventListener("keydown", (event) => event.key === "ArrowDown" && findingList.focus(0));

// Tiles, bars and the codes of checks each stand for one filter.
for (const shortcut of document.querySelectorAll("[data-filter]")) {
  shortcut.addEventListener("click", () => {
    const name = shortcut.dataset.filter;
    const value = JSON.parse(shortcut.dataset.value);
    clearFilters();
    filters.elements[name].value = name === "status" ? value : JSON.stringify(value);
    applyFilters();
    byId("findings").scrollIntoView();
    filters.elements[name].focus({ preventScroll: true });
  });
}

addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.matches("input, select") || dialog.open) return;
  event.preventDefault();
  filters.elements.search.focus();
});
