// A subject's time line: a lane for each event and each form, on an axis that shortens long silences.
const DAY = 86_400_000;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const CHART = { width: 1200, left: 230, right: 45, top: 28, lane: 26 };
const LONGEST_GAP_DAYS = 200;

function dayText(day) {
  const date = new Date(day * DAY);
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
}

// One mistyped year must not squeeze the rest into a corner.
function timeAxis(marks) {
  const days = [...new Set(marks.map((mark) => mark.day))].sort((a, b) => a - b);
  const gaps = days.map((day, index) => day - (days[index - 1] ?? day));
  const kept = gaps.filter((gap) => gap <= LONGEST_GAP_DAYS).reduce((sum, gap) => sum + gap, 0);
  let length = 0;
  const offsets = gaps.map((gap) => (length += gap > LONGEST_GAP_DAYS ? Math.max(kept / 8, 1) : gap));
  const room = CHART.width - CHART.left - CHART.right;
  const x = new Map(days.map((day, index) => [day, CHART.left + room * (length ? offsets[index] / length : 0.5)]));
  const breaks = days.flatMap((day, index) => (gaps[index] > LONGEST_GAP_DAYS ? [[days[index - 1], day]] : []));
  return { x, breaks };
}

function axisMarks({ x, breaks }, height) {
  let free = -Infinity;
  const ticks = [...x].filter(([, at]) => at >= free && (free = at + 85));
  return [
    ...breaks.map(([from, to]) => svg("rect",
      { class: "gap", x: x.get(from) + 6, y: CHART.top, width: Math.max(x.get(to) - x.get(from) - 12, 1), height },
      svg("title", {}, `${counted(to - from, "day")}, not to scale`))),
    ...ticks.flatMap(([day, at]) => [
      svg("line", { x1: at, x2: at, y1: CHART.top - 6, y2: CHART.top + height }),
      svg("text", { class: "axis", x: at, y: 14, "text-anchor": "middle" }, dayText(day)),
    ]),
  ];
}

function eventSpans(marks, x) {
  return [...groupBy(marks, (mark) => mark.entry.visit_id).values()].map((visit) => {
    const days = visit.map((mark) => mark.day).sort((a, b) => a - b);
    const [from, to] = [x.get(days[0]) - 7, x.get(days.at(-1)) + 7];
    const { entry } = visit[0];
    return svg("g", {},
      svg("title", {}, `${eventTitle(entry)}: ${[...new Set([days[0], days.at(-1)])].map(dayText).join(" to ")}`),
      svg("rect", { class: "span", x: from, y: -8, width: to - from, height: 16, rx: 4 }),
      svg("text", { x: (from + to) / 2, y: 4, "text-anchor": "middle", "font-size": 11 }, entry.event_key?.slice(0, 4)));
  });
}

function formDots(marks, x) {
  const rank = (mark) => mark.findings.reduce((least, finding) => Math.min(least, urgency(finding)), SEVERITIES.length);
  const worst = (mark) => SEVERITIES[rank(mark)];
  // The worst is drawn last, on top.
  return [...marks].sort((a, b) => rank(b) - rank(a)).map((mark) => {
    const { entry, findings: found } = mark;
    const open = () => openFinding({ rows: found }, 0);
    const label = `${eventTitle(entry)} › ${formTitle(entry)}: ${entry.date}, ${counted(found.length, "finding")}`;
    const button = found.length && { role: "button", tabindex: 0, click: open,
      keyup: (event) => ["Enter", " "].includes(event.key) && open() };
    return svg("circle", { class: `${worst(mark) ?? "plain"} ${entry.partial ? "partial" : ""}`,
      cx: x.get(mark.day), r: worst(mark) ? 7 : 5, ...button }, svg("title", {}, label));
  });
}

// A mark is an entry that has a day, with its form's findings.
function timelineChart(marks) {
  const axis = timeAxis(marks);
  const events = groupBy(marks.filter((mark) => mark.entry.event), (mark) => mark.entry.event);
  const lanes = [
    ...[...events].map(([oid, some]) => [eventNames.get(oid) || oid, 600, eventSpans(some, axis.x)]),
    ...[...groupBy(marks, (mark) => mark.entry.form)].map(([oid, some]) => [formName(oid) ?? "", 400, formDots(some, axis.x)]),
  ];
  const height = lanes.length * CHART.lane;
  return svg("svg", { viewBox: `0 0 ${CHART.width} ${CHART.top + height + 4}`, role: "group", "aria-label": "Time line" },
    axisMarks(axis, height),
    lanes.map(([name, weight, shapes], index) => svg("g",
      { transform: `translate(0 ${CHART.top + (index + 0.5) * CHART.lane})` },
      svg("line", { x1: CHART.left - 12, x2: CHART.width }),
      svg("text", { y: 4, "font-weight": weight }, name.length > 30 ? `${name.slice(0, 29)}…` : name, svg("title", {}, name)),
      shapes)));
}
