import type { Message, Offer, PanelState } from "../src/panel/messages";
import { altKey, element, icon, post } from "./dom";
import { actionButton, type SearchForm } from "./form";

const offerLabels: Record<Offer, string> = {
  typos: `Allow typos (${altKey("Y")})`,
  loose: `Allow other spaces, quotes and hyphens (${altKey("U")})`,
  ignored: `Search ignored files too (${altKey("G")})`,
};

/** The total, the buttons for the results, and all that there is to say about the search. */
export class Status {
  readonly element: HTMLElement;
  private readonly summary = element("span", { class: "summary", role: "status" });
  private readonly messages = element("div", { class: "messages", "aria-live": "polite" });
  private drawn = "";

  constructor(private readonly form: SearchForm) {
    const buttons = element("div", { class: "line" },
      actionButton("arrow-up", "Previous Match (Shift+Enter)", "previous"),
      actionButton("arrow-down", "Next Match (Enter)", "next"),
      form.toggle("bestFirst", "star-empty", `Best First (${altKey("B")})`),
      form.toggle("context", "list-flat", `Show Context Lines (${altKey("T")})`));
    this.element = element("div", { class: "status" }, element("div", { class: "totals" }, this.summary, buttons), this.messages);
    form.draw();
  }

  draw({ summary, busy, messages, offers }: PanelState): void {
    document.body.classList.toggle("busy", busy);
    if (this.summary.textContent !== summary) { // a screen reader would say it again
      this.summary.textContent = summary;
    }
    const drawn = JSON.stringify([messages, offers]);
    if (drawn !== this.drawn) {
      this.drawn = drawn;
      this.messages.replaceChildren(
        ...messages.map(messageLine),
        ...offers.map((offer) => this.offerButton(offer)),
      );
    }
  }

  private offerButton(offer: Offer): HTMLElement {
    const button = element("button", { class: "offer", type: "button" }, offerLabels[offer]);
    button.addEventListener("click", () => {
      this.form.flip(offer);
      this.form.fields.pattern.focus();
    });
    return button;
  }
}

function messageLine({ severity, text, button }: Message): HTMLElement {
  const words = element("span", {}, text);
  if (button) {
    const link = element("button", { class: "link", type: "button" }, button.label);
    link.addEventListener("click", () => post({ type: "action", action: button.action }));
    words.append(" ", link);
  }
  return element("div", { class: `message ${severity}` }, icon(severity), words);
}
