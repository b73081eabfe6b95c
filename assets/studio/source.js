// Keeps the editor, the playing show and the file in step.
import { call, Refusal } from "./api.js";
import { find, make, setText } from "./dom.js";
import { Editor } from "./editor.js";

const TYPING_PAUSE_MS = 200;

export class SourcePane {
  #saveButton = find("save", HTMLButtonElement);
  #reloadButton = find("reload", HTMLButtonElement);
  #timer = 0;
  #edits = 0;
  #saves = 0;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** Why the text does not play, or was not saved. @type {import("./api.js").Message | undefined} */
  #problem;
  /** What the playing show last said. @type {import("./api.js").Message | undefined} */
  #remark;

  /** @param {import("./api.js").Source} file @param {string[]} words */
  constructor(file, words) {
    this.base = file; // The version that the text was made from.
    this.latest = file;
    this.editor = new Editor(file.draft ?? file.text, words, () => this.#onEdit());
    this.#saveButton.onclick = () => this.save();
    this.#reloadButton.onclick = () => this.#adopt();
    this.#saveButton.textContent = file.writable ? "Save" : "Download";
    find("file-name", HTMLElement).textContent = file.name;
    addEventListener("beforeunload", (event) => this.#isEdited() && event.preventDefault());
    this.#onEdit();
  }

  /** Follows edits that were made elsewhere, unless there are some here too. */
  async checkFile() {
    const saves = this.#saves;
    const file = await this.#inTurn(() => call("source"));
    if (saves === this.#saves && file.version !== this.latest.version) {
      this.latest = file;
      if (!this.#isEdited() || file.text === this.editor.text) {
        this.#adopt();
      }
      this.#render();
    }
    if (file.reloaded && this.#isEdited() && !this.#problem) {
      this.#onEdit(); // glim went back to the file, since it or one of its assets changed.
    }
  }

  /** @param {import("./api.js").Message | undefined} message */
  report(message) {
    this.#remark = message;
    this.#render();
  }

  async save() {
    const { text } = this.editor;
    if (!this.base.writable) {
      const href = URL.createObjectURL(new Blob([text], { type: "text/x-lua" }));
      make("a", { href, download: this.base.name }).click();
      URL.revokeObjectURL(href);
      this.base = { ...this.base, text };
      this.#render();
      return;
    }
    await this.#attempt(async () => {
      const { version } = await call("save", { text, version: this.base.version });
      this.#saves++;
      this.latest = this.base = { ...this.base, text, version };
      return this.#play();
    });
  }

  #play() {
    return call("source", { text: this.editor.text, version: this.base.version });
  }

  #isEdited() {
    return this.editor.text !== this.base.text;
  }

  #adopt() {
    this.base = this.latest;
    if (this.editor.text !== this.base.text) {
      this.editor.text = this.base.text;
    }
  }

  #onEdit() {
    const edit = ++this.#edits;
    const apply = async () => edit === this.#edits && this.#play();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#attempt(apply), TYPING_PAUSE_MS);
    this.#render();
  }

  /**
   * Requests go one after the other, so that an older text never overtakes a newer one.
   * @param {() => Promise<any>} request
   */
  #inTurn(request) {
    const reply = this.#queue.then(request, request);
    this.#queue = reply;
    return reply;
  }

  /** @param {() => Promise<unknown>} request */
  async #attempt(request) {
    try {
      if (await this.#inTurn(request)) {
        this.#problem = undefined;
      }
    } catch (error) {
      this.#problem = error instanceof Refusal
        ? { text: error.message, line: error.line, error: true }
        : { text: "glim did not get this text, since it does not answer.", error: true };
    }
    this.#render();
  }

  #render() {
    const edited = this.#isEdited();
    const unsaved = edited || (this.base.writable && this.base.version === "");
    const outdated = this.latest.version !== this.base.version;
    const restState = this.base.writable ? "Saved" : "Comes with glim";
    setText(find("file-state", HTMLElement), outdated ? "Changed elsewhere" : unsaved ? "Not saved" : restState);
    document.title = `${edited ? "• " : ""}${this.base.name} – glim studio`;
    this.#reloadButton.hidden = !outdated;
    this.#saveButton.classList.toggle("primary", unsaved && !outdated);

    const message = this.#problem ?? this.#remark;
    const line = message?.line ?? 0;
    const goTo = find("go-to-error", HTMLButtonElement);
    setText(find("message", HTMLElement), message?.text ?? "");
    setText(goTo, `Line ${line}`);
    goTo.hidden = line === 0;
    goTo.onclick = () => this.editor.goTo(line);
    find("foot", HTMLElement).classList.toggle("failing", Boolean(message?.error));
    this.editor.markFailing(line);
  }
}
