// The rows of a small workload, as plain inputs. The browser owns what is typed, so no keystroke waits for the server.
import { button, element } from "../../../../viewer/web/dom.js";
import { act, hasTakenAll } from "../../../live/web/actions.js";

/** @typedef {{rows: string[][], wrong: [number, number] | null, token: string, taken: import("../../../live/web/actions.js").Taken}} Data */

const COLUMNS = ["Coflow", "Ingress", "Egress", "Size", "Weight", "Arrival"];
const UNITS = ["", "", "", "MB", "", "ms"];
const SIZE = 3; // the last column that must be filled in
const PER_COFLOW = [4, 5]; // the columns that all rows of a coflow share
const PAUSE = 350; // ms without a keystroke, after which the rows are sent

class Grid {
  body = element("tbody");
  token = "";
  timer = 0;

  constructor() {
    const names = COLUMNS.map((name, at) => element("th", { scope: "col" }, name, element("small", {}, UNITS[at])));
    const head = element("tr", {}, element("td"), ...names, element("td"));
    this.root = element(
      "div",
      { className: "ocsviz-grid" },
      element("table", {}, element("thead", {}, head), this.body),
    );
    this.root.addEventListener("focusout", () => this.timer && this.send());
    addEventListener("pointerdown", () => this.timer && this.send(), true); // before whatever that click does
  }

  get inputs() {
    return [...this.body.rows].map((row) => [...row.querySelectorAll("input")]);
  }

  /** The rows without the blank one at the end. */
  get rows() {
    return this.inputs.slice(0, -1).map((row) => row.map(({ value }) => value));
  }

  /** @param {string[]} values */
  addRow(values = []) {
    const row = this.body.insertRow();
    row.insertCell(); // for its number
    for (const [column, name] of COLUMNS.entries()) {
      const input = element("input", { value: values[column] ?? "", ariaLabel: name, autocomplete: "off" });
      if (column >= PER_COFLOW[0]) input.placeholder = column === PER_COFLOW[0] ? "1" : "0";
      input.onfocus = () => input.select();
      input.oninput = () => this.typed(row.sectionRowIndex, column);
      input.onkeydown = (event) => this.step(event, row.sectionRowIndex, column);
      input.onpaste = (event) => this.paste(event, row.sectionRowIndex, column);
      row.insertCell().append(input);
    }
    const remove = button("×", "Remove this flow", () => {
      row.remove();
      this.send();
    });
    remove.tabIndex = -1; // Tab goes on to the next row; emptying a row removes its flow too
    row.insertCell().append(remove);
  }

  /** @param {number} at @param {number} column */
  typed(at, column) {
    const rows = this.inputs;
    const [own, name] = [rows[at], rows[at][0].value.trim()];
    const others = rows.filter((row) => row !== own && name && row[0].value.trim() === name);
    if (PER_COFLOW.includes(column)) for (const row of others) row[column].value = own[column].value;
    if (column === 0 && others.length) for (const each of PER_COFLOW) own[each].value = others[0][each].value;
    if (at === rows.length - 1) this.addRow();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.send(), PAUSE);
  }

  /** @param {KeyboardEvent} event @param {number} at @param {number} column */
  step(event, at, column) {
    const rows = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!rows) return;
    event.preventDefault();
    // After a row's last value, Enter begins the next row if that is still blank.
    const begins = event.key === "Enter" && column >= SIZE && at + 1 === this.body.rows.length - 1;
    const wraps = event.key === "Enter" && column === COLUMNS.length - 1;
    this.inputs[at + rows]?.[begins || wraps ? 0 : column].focus();
  }

  /** Cells from a spreadsheet fill the grid from here. @param {ClipboardEvent} event @param {number} at @param {number} column */
  paste(event, at, column) {
    const text = (event.clipboardData?.getData("text") ?? "").replace(/[\r\n]+$/, "");
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    for (const [down, line] of text.split(/\r?\n/).entries()) {
      if (at + down === this.body.rows.length - 1) this.addRow();
      const inputs = this.body.rows[at + down].querySelectorAll("input");
      for (const [across, cell] of line.split(text.includes("\t") ? "\t" : ",").entries())
        if (inputs[column + across]) inputs[column + across].value = cell.trim();
    }
    this.send();
  }

  send() {
    clearTimeout(this.timer);
    this.timer = 0;
    act("flows", { token: this.token, rows: this.rows });
  }

  /** Take the server's rows if they are another workload's, or if ours have all been taken and differ. @param {Data} data */
  update({ rows, wrong, token, taken }) {
    if (token === this.token && (this.timer || !hasTakenAll(taken))) return;
    if (token !== this.token || JSON.stringify(rows) !== JSON.stringify(this.rows)) {
      this.token = token;
      this.body.replaceChildren();
      for (const row of [...rows, []]) this.addRow(row);
    }
    for (const [at, row] of this.inputs.entries())
      for (const [column, input] of row.entries()) input.ariaInvalid = String(at === wrong?.[0] && column === wrong[1]);
  }
}

/** @type {Grid | undefined} */
let grid;

/** @param {{parentElement: HTMLElement, data: Data}} component */
export default function mount({ parentElement, data }) {
  grid ??= new Grid();
  if (!parentElement.contains(grid.root)) parentElement.append(grid.root);
  grid.update(data);
}
