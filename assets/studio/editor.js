// The Lua editor: a plain textarea, which keeps the browser's undo, search and input methods.
import { find, make } from "./dom.js";
import { endOfShow, linesOf, tokensOf } from "./highlight.js";

const INDENT = "  ";

export class Editor {
  #area = find("code", HTMLTextAreaElement);
  #painted = find("painted", HTMLElement);
  /** What each painted line shows, so that typing repaints only the lines that changed. @type {string[]} */
  #keys = [];
  #failingLine = 0;
  #tabLeaves = false;

  /** @param {string} text @param {string[]} words @param {() => void} onChange */
  constructor(text, words, onChange) {
    this.words = new Set(words);
    this.#area.value = text;
    this.#area.setSelectionRange(0, 0);
    this.#area.oninput = () => {
      this.#paint();
      onChange();
    };
    this.#area.onkeydown = (event) => this.#onKey(event);
    this.#area.onscroll = () => this.#passScrollOn();
    this.#paint();
  }

  get text() {
    return this.#area.value;
  }

  /** It can be undone, and leaves the focus where it was. */
  set text(text) {
    const { selectionStart } = this.#area;
    this.#withoutFocus(() => {
      this.#replace(0, this.text.length, text);
      this.#area.setSelectionRange(selectionStart, selectionStart);
    });
  }

  /** @param {number} line From 1; 0 for none. */
  markFailing(line) {
    this.#failingLine = line;
    this.#painted.querySelector(".failing")?.classList.remove("failing");
    this.#painted.children[Math.min(line, this.#keys.length) - 1]?.classList.add("failing");
  }

  /** @param {number} line */
  goTo(line) {
    const at = this.text.split("\n", line - 1).reduce((sum, each) => sum + each.length + 1, 0);
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(at, at);
    this.#reveal(at);
  }

  /** Adds a layer on top of the show's, or else at the cursor. @param {string} layer */
  addLayer(layer) {
    const end = endOfShow(tokensOf(this.text, this.words));
    const from = end ? end.last.at + end.last.text.length : this.#area.selectionEnd;
    const between = end ? this.text.slice(from, end.brace.at) : "";
    const comma = end && !/^[{,;]$/.test(end.last.text) ? "," : "";
    const added = `${comma}${between.trimEnd()}\n${INDENT}${layer},`;
    this.#withoutFocus(() => this.#replace(from, from + between.length, `${added}\n`));
    if (this.#painted.getBoundingClientRect().top < innerHeight) {
      this.#reveal(from + added.length);
    }
  }

  /** @param {number} at */
  #reveal(at) {
    const line = this.text.slice(0, at).split("\n").length - 1;
    this.#painted.children[line]?.scrollIntoView({ block: "nearest", inline: "start" });
  }

  /** @param {() => void} edit */
  #withoutFocus(edit) {
    const focused = document.activeElement;
    this.#area.focus({ preventScroll: true });
    edit();
    if (focused !== this.#area && focused instanceof HTMLElement) {
      this.#area.blur();
      focused.focus({ preventScroll: true });
    }
  }

  /**
   * Only execCommand leaves a step for undo.
   * @param {number} from @param {number} to @param {string} text
   */
  #replace(from, to, text) {
    this.#area.setSelectionRange(from, to);
    if (!document.execCommand("insertText", false, text)) {
      this.#area.setRangeText(text, from, to, "end");
      this.#area.dispatchEvent(new Event("input"));
    }
  }

  /** The textarea scrolls to its caret before the sheet has grown; the sheet must do so instead. */
  #passScrollOn() {
    find("editor", HTMLElement).scrollBy(this.#area.scrollLeft, this.#area.scrollTop);
    this.#area.scrollTo(0, 0);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const tabLeaves = this.#tabLeaves;
    this.#tabLeaves = event.key === "Escape" || (tabLeaves && event.key === "Shift");
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) {
      return;
    }
    const { selectionStart: from, selectionEnd: to } = this.#area;
    const lineStart = this.text.slice(0, from).lastIndexOf("\n") + 1;
    if (event.key === "Enter") {
      event.preventDefault();
      const before = this.text.slice(lineStart, from);
      const opens = /(\{|\bthen|\bdo|\belse|\bfunction[\w\s.:]*\([^()]*\))\s*$/.test(before);
      this.#replace(from, to, `\n${before.match(/^[ \t]*/)?.[0]}${opens ? INDENT : ""}`);
      this.#reveal(this.#area.selectionEnd);
    } else if (event.key === "Tab" && !tabLeaves) {
      event.preventDefault();
      if (from === to && !event.shiftKey) {
        this.#replace(from, to, INDENT);
      } else {
        this.#shiftLines(lineStart, to, event.shiftKey);
      }
    }
  }

  /** @param {number} from @param {number} to @param {boolean} outwards */
  #shiftLines(from, to, outwards) {
    const lines = this.text.slice(from, to);
    const shifted = outwards ? lines.replace(/^( {1,2}|\t)/gm, "") : lines.replace(/^(?=.)/gm, INDENT);
    if (shifted !== lines) {
      this.#replace(from, to, shifted);
      this.#area.setSelectionRange(lines.includes("\n") ? from : from + shifted.length, from + shifted.length);
    }
  }

  #paint() {
    const lines = linesOf(tokensOf(this.text, this.words));
    const keys = lines.map((pieces) => JSON.stringify(pieces));
    const old = this.#keys;
    const most = Math.min(keys.length, old.length);
    let head = 0;
    let tail = 0;
    while (head < most && keys[head] === old[head]) {
      head++;
    }
    while (head + tail < most && keys.at(-1 - tail) === old.at(-1 - tail)) {
      tail++;
    }
    [...this.#painted.children].slice(head, old.length - tail).forEach((line) => line.remove());
    const next = this.#painted.children[head] ?? null;
    for (const pieces of lines.slice(head, lines.length - tail)) {
      const spans = pieces.map(({ text, kind }) => (kind ? make("span", { className: kind }, text) : text));
      this.#painted.insertBefore(make("div", { className: "line" }, ...spans), next);
    }
    this.#keys = keys;
    this.markFailing(this.#failingLine);
  }
}
