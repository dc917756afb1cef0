// The list of subjects, and the page of each.
const countColumn = (severity, title) => ({
  title, class: "number", firstSign: -1, key: (subject) => subject[severity],
  cell: (subject) => (subject[severity] ? badge(thousands(subject[severity]), severity) : muted("0")),
});
const subjectList = new List(byId("subject-list"), {
  columns: [
    { title: "Subject", key: (subject) => subject.subject, cell: subjectLink },
    { title: "Site", key: (subject) => subject.site, cell: (subject) => siteTitle(subject.site) },
    countColumn("error", "Errors"), countColumn("warning", "Warnings"), countColumn("notice", "Notices"),
  ],
  noun: "subject",
  pageSize: 10,
  open: (list, index) => { location.hash = subjectHash(list.rows[index]); },
});
subjectList.show(subjects);
byId("subject-search").addEventListener("input", (event) => {
  const wanted = event.target.value.trim().toLowerCase();
  subjectList.filter((each) => `${each.subject}\n${siteTitle(each.site) ?? ""}`.toLowerCase().includes(wanted));
});

const ownFindings = html("div", { class: "card" });
const ownList = new List(ownFindings, {
  columns: FINDING_COLUMNS.filter(({ title }) => title !== "Site" && title !== "Subject"),
  noun: "finding",
  pageSize: 25,
  open: openFinding,
});

function subjectPage(subject) {
  const found = findings.filter((finding) => finding.subject_id === subject.subject_id && isCurrent(finding));
  const byForm = groupBy(found, (finding) => finding.form_id);
  const marks = marksOf(timelines().get(subject.subject_id) ?? [], byForm);
  const counts = SEVERITIES.filter((level) => subject[level]).map((level) => counted(subject[level], level));
  const unlisted = subject.error + subject.warning + subject.notice - found.filter((f) => toneOf(f) !== "accepted").length;
  ownList.show(found);
  return [
    html("p", { class: "screen-only" }, html("a", { href: "#subjects" }, "← All subjects")),
    html("h1", { tabindex: -1 }, `Subject ${subject.subject}`),
    html("p", { class: "muted source" },
      [subject.site && `Site ${siteTitle(subject.site)}`, counts.join(", ") || "No findings to work on"].filter(Boolean).join(" · ")),
    unlisted > 0 && html("p", { class: "callout warning" },
      `This page leaves out ${thousands(unlisted)} of the subject's findings. The CSV format lists them all.`),
    html("h2", {}, "Time line"),
    timelineCard(marks),
    found.length > 0 && [html("h2", {}, "Findings"), ownFindings],
    marks.length > 0 && [html("h2", {}, "Events and forms"), visitTable(marks, byForm)],
  ];
}

// A finding belongs to its row's date. One with no dated row belongs to every date of its form.
function marksOf(entries, byForm) {
  const dated = new Set(entries.flatMap((entry) => entry.records ?? []));
  return entries.map((entry) => ({
    entry,
    day: entry.day && Date.parse(entry.day) / DAY,
    findings: (byForm.get(entry.form_id) ?? [])
      .filter((finding) => !dated.has(finding.record_id) || entry.records?.includes(finding.record_id)),
  }));
}

function timelineCard(marks) {
  const dated = marks.filter((mark) => mark.day !== null);
  if (!dated.length) {
    return html("p", { class: "callout" }, marks.length ? "None of this subject's forms has a date that can be read."
      : "This subject has no forms, or they are left out to keep the page small.");
  }
  const key = (tone, text) => html("span", {}, html("i", { class: tone }), text);
  return html("div", { class: "card timeline" }, timelineChart(dated), html("div", { class: "legend" },
    html("span", {}, "A ring is a partial date. Shaded stretches are not to scale."),
    key("plain", "no findings"), SEVERITIES.map((level) => key(level, level))));
}

function visitTable(marks, byForm) {
  const rows = [...groupBy(marks, (mark) => mark.entry.visit_id).values()].map((visit) => {
    const forms = [...groupBy(visit, (mark) => mark.entry.form_id).values()];
    return forms.map((dates, index) => html("tr", {},
      index === 0 && html("th", { scope: "rowgroup", rowspan: forms.length }, eventTitle(visit[0].entry)),
      html("td", {}, formTitle(dates[0].entry)),
      html("td", {}, dates.map(({ entry }) => html("div", {}, entry.date ?? muted("no date"), entry.label && muted(` · ${entry.label.replace(/:\s*$/, "")}`)))),
      html("td", {}, byForm.get(dates[0].entry.form_id)?.map((finding, at, all) =>
        html("button", { class: `badge ${toneOf(finding)}`, click: () => openFinding({ rows: all }, at) }, finding.code)))));
  });
  return html("div", { class: "card" }, html("table", { class: "visits" },
    html("thead", {}, html("tr", {}, ["Event", "Form", "Dates", "Findings"].map((title) => html("th", {}, title)))),
    html("tbody", {}, rows)));
}

// The address says which page is shown, so that the browser's Back button works and a subject can be linked to.
let leftAt = null;
let lastHash = location.hash;
function route() {
  const named = namesakes.get(new URLSearchParams(location.hash.slice(1)).get("subject"));
  const subject = named?.find((each) => location.hash === subjectHash(each));
  const wasAway = byId("report").hidden;
  if (subject && !wasAway) leftAt = { hash: lastHash, top: scrollY, focused: document.activeElement };
  byId("report").hidden = Boolean(subject);
  byId("subject").hidden = !subject;
  if (subject) {
    byId("subject").replaceChildren(html("div", {}, subjectPage(subject)));
    byId("subject").querySelector("h1").focus();
    scrollTo(0, 0);
  } else if (wasAway && location.hash === leftAt?.hash) {
    scrollTo(0, leftAt.top);
  } else if (wasAway) {
    byId(location.hash.slice(1))?.scrollIntoView();
  }
  if (!subject && wasAway) leftAt?.focused.focus({ preventScroll: true });
  lastHash = location.hash;
}
addEventListener("hashchange", route);
route();
