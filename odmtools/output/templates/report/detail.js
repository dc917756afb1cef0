// One finding, with the form's row as it was entered.
const dialog = byId("detail");
const valuesByRecord = lazy(() => groupBy(values(), (value) => value.record_id));
const recordOfValue = lazy(() => new Map(values().map((value) => [value.item_id, value.record_id])));

function openFinding(list, index) {
  const finding = list.rows[index];
  const step = (by) => list.rows[index + by] && openFinding(list, index + by);
  const rows = html("section", { class: "rows", tabindex: 0, "aria-label": "The rows as entered" }, rowsOf(finding));
  dialog.replaceChildren(html("div", { class: toneOf(finding) },
    html("header", {},
      html("div", { class: "steps" },
        html("h2", { id: "detail-title" }, `${finding.code} `, badge(finding.severity)),
        muted(`${thousands(index + 1)} of ${thousands(list.rows.length)}`),
        html("button", { disabled: index === 0, click: () => step(-1) }, "← Previous"),
        html("button", { disabled: index === list.rows.length - 1, click: () => step(1) }, "Next →"),
        html("button", { click: () => dialog.close() }, "Close")),
      html("p", { class: "callout text" }, finding.message)),
    facts(finding),
    rows));
  dialog.onkeydown = (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by && !event.altKey) step(by);
  };
  dialog.onclose = () => list.focus?.(index);
  if (!dialog.open) dialog.showModal();
  rows.focus({ preventScroll: true });
  dialog.scrollTop = 0;
  // Only the rows scroll to the marked value, so that the resolution stays in view.
  const marked = rows.querySelector(".marked")?.getBoundingClientRect();
  if (marked) rows.scrollTop = marked.top - rows.getBoundingClientRect().top - rows.clientHeight * 0.6;
}

dialog.addEventListener("click", (event) => {
  const outside = event.target === dialog && event.clientX < dialog.getBoundingClientRect().left;
  if (outside || event.target.closest("a")) dialog.close();
});

const statusBadges = (finding) => [badge(finding.status), badge(finding.acceptance)];

function facts(finding) {
  const note = [finding.accept_reason, finding.note].filter(Boolean).join(" ");
  const listed = {
    Expected: titles.get(finding.code),
    "To resolve": finding.resolution,
    Status: (finding.status || finding.acceptance) && [...statusBadges(finding), ` ${note}`],
    Subject: finding.subject && [subjectLink(finding), finding.site && muted(` at site ${siteTitle(finding.site)}`)],
    Form: [eventTitle(finding), formTitle(finding)].filter(Boolean).join(" › "),
    Item: finding.item && html("code", {}, finding.item),
    Value: finding.value && html("span", { class: "text" }, finding.value),
    File: finding.file && `${finding.file}${finding.line ? `, line ${finding.line}` : ""}`,
    Id: html("code", {}, finding.id),
  };
  return html("dl", { class: "facts" }, Object.entries(listed)
    .map(([name, content]) => content && [html("dt", {}, name), html("dd", {}, content)]));
}

// The finding's own row first, then the other rows that hold a value behind it.
function rowsOf(finding) {
  if (finding.form_id === null && !finding.marked?.length) return null;
  const marked = new Set([finding.item_id, ...(finding.marked ?? [])]);
  const others = new Set([...marked].map((id) => recordOfValue().get(id)));
  const wholeForm = finding.record_id === null || DATA.formsAreRows;
  const isOwn = (record) => (wholeForm ? record.form_id === finding.form_id : record.record_id === finding.record_id);
  const own = records().filter(isOwn);
  const related = records().filter((record) => others.has(record.record_id) && !isOwn(record));
  return [
    finding.record_id !== null && !own.length && html("p", { class: "callout plain" },
      "This row is left out to keep the page small. The file and the line above lead to it."),
    ...own.flatMap((record) => enteredRow(record, finding, marked, "As entered")),
    ...related.flatMap((record) => enteredRow(record, finding, marked, "Also involved")),
  ];
}

function enteredRow(record, finding, marked, heading) {
  const labels = labelsOf(record.version_id);
  const group = labels.groups.get(record.group);
  const entered = groupBy(valuesByRecord().get(record.record_id) ?? [], (value) => value.item);
  const oids = new Set([...(group?.items ?? []), ...entered.keys()]);
  const isMarked = (oid, value) => (value && marked.has(value.item_id))
    || (finding.item_id === null && record.record_id === finding.record_id && oid === finding.item);
  const place = [
    record.form_id !== finding.form_id && `${eventTitle(record)} › ${formTitle(record)}`,
    `${group?.name || record.group || ""}${record.group_key ? `, row ${record.group_key}` : ""}`,
    record.line && `line ${record.line}`,
  ];
  return [
    html("h3", {}, `${heading} `, muted(place.filter(Boolean).join(" · "))),
    html("div", { class: "card" }, html("table", { class: "entered" }, html("tbody", {}, [...oids].map((oid) =>
      (entered.get(oid) ?? [null]).map((value) => enteredValue(oid, value, isMarked(oid, value), labels)))))),
  ];
}

function enteredValue(oid, entered, marked, labels) {
  const item = labels.items.get(oid);
  const text = entered?.value?.trim() ? entered.value : null;
  const meaning = labels.codeLists.get(item?.codes)?.find(([code]) => code === text)?.[1];
  const unit = text && (entered.unit_oid ?? item?.unit);
  return html("tr", { class: marked && "marked" },
    html("th", { scope: "row" }, item?.label ?? oid, " ", item && item.name !== item.label && html("code", {}, item.name)),
    html("td", {},
      html(marked ? "mark" : "span", { class: text ? "text" : "muted" }, text ?? html("i", {}, "blank")),
      unit && muted(` ${labels.units.get(unit) ?? unit}`),
      meaning && meaning !== text && muted(` (${meaning})`)));
}
