const PRINTED_ROWS = 2000;

// A table that draws one page at a time, at first sorted by its first column.
// A column has a title, a `cell`, and a `key` to sort by.
class List {
  constructor(container, { columns, noun, pageSize, open }) {
    Object.assign(this, { columns, noun, pageSize, open, rows: [], given: [], keep: () => true, start: 0 });
    this.headers = columns.map((column) => html("th", { class: column.class, scope: "col" },
      html("button", { click: () => this.sortBy(column) }, column.title)));
    this.body = html("tbody", { keydown: (event) => this.step(event) });
    this.count = html("span", { class: "muted", role: "status" });
    this.back = html("button", { click: () => this.turn(-1) }, "Previous");
    this.forward = html("button", { click: () => this.turn(1) }, "Next");
    container.replaceChildren(
      html("div", { class: "steps" }, this.count, this.back, this.forward),
      html("table", { class: "list" }, html("thead", {}, html("tr", {}, this.headers)), this.body));
    this.sortBy(columns[0]);
    addEventListener("beforeprint", () => this.draw(0, PRINTED_ROWS));
    addEventListener("afterprint", () => this.draw());
  }

  show(rows) {
    this.given = rows;
    this.ordered = sorted(rows, this.order.column.key, this.order.sign);
    this.filter(this.keep);
  }

  filter(keep) {
    this.keep = keep;
    this.rows = this.ordered.filter(keep);
    this.start = 0;
    this.draw();
  }

  sortBy(column) {
    const sign = this.order?.column === column ? -this.order.sign : column.firstSign ?? 1;
    this.order = { column, sign };
    for (const header of this.headers) header.removeAttribute("aria-sort");
    this.headers[this.columns.indexOf(column)].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.show(this.given);
  }

  turn(pages) {
    this.start += pages * this.pageSize;
    this.draw();
    if ((pages > 0 ? this.forward : this.back).disabled) (pages > 0 ? this.back : this.forward).focus();
  }

  focus(index) {
    if (index < 0 || index >= this.rows.length) return;
    const start = index - (index % this.pageSize);
    if (start !== this.start) {
      this.start = start;
      this.draw();
    }
    [...this.body.rows[index - start].querySelectorAll("a, button")].at(-1).focus();
  }

  step(event) {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    this.focus(this.start + event.target.closest("tr").sectionRowIndex + by);
  }

  draw(start = this.start, size = this.pageSize) {
    const page = this.rows.slice(start, start + size);
    const total = counted(this.rows.length, this.noun);
    this.body.replaceChildren(...page.map((row, offset) => html("tr",
      { click: (event) => event.target.closest("a") || this.open(this, start + offset) },
      this.columns.map((column) => html("td", { class: column.class }, column.cell(row))))));
    this.count.textContent =
      page.length < this.rows.length ? `${thousands(start + 1)} to ${thousands(start + page.length)} of ${total}` : total;
    this.back.hidden = this.forward.hidden = this.rows.length <= size;
    this.back.disabled = start === 0;
    this.forward.disabled = start + size >= this.rows.length;
  }
}

// Sorts the distinct keys and not the rows, which is quick and keeps equal rows in their order.
function sorted(rows, keyOf, sign) {
  const groups = groupBy(rows, (row) => keyOf(row) ?? "");
  return [...groups.keys()].sort((a, b) => sign * naturally(a, b)).flatMap((key) => groups.get(key));
}
