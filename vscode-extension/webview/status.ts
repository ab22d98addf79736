import type { Message, Offer, PanelState } from "../src/panel/messages";
import { altKey, element, icon, iconButton, linkButton, post } from "./dom";
import { actionButton, type SearchForm } from "./form";

const offerLabels: Record<Offer, string> = {
  typos: `Allow typos (${altKey("Y")})`,
  loose: `Allow other spaces, quotes and hyphens (${altKey("U")})`,
  ignored: `Search ignored files too (${altKey("G")})`,
};

/** The total, and all that there is to say about the search. */
export class Status {
  readonly element: HTMLElement;
  private readonly summary = element("span", { class: "summary", role: "status" });
  private readonly steps = element("div", { class: "line steps", hidden: "" },
    actionButton("arrow-up", "Previous Match (Shift+Enter)", "previous"), actionButton("arrow-down", "Next Match (Enter)", "next"));
  private readonly messages = element("div", { class: "messages", "aria-live": "polite" });
  /** The notices that the user has closed. They stay so while the pattern is refined. */
  private readonly closed = new Set<string>();
  private drawn = "";

  constructor(private readonly form: SearchForm) {
    this.element = element("div", { class: "status" }, element("div", { class: "totals" }, this.summary, this.steps), this.messages);
  }

  draw({ summary, busy, messages, notices, offers, rowCount }: PanelState): void {
    document.body.classList.toggle("busy", busy);
    this.steps.hidden = rowCount === 0;
    if (this.summary.textContent !== summary) { // a screen reader would say it again
      this.summary.textContent = summary;
    }
    const open = notices.filter((notice) => !this.closed.has(notice));
    const drawn = JSON.stringify([messages, open, offers]);
    if (drawn !== this.drawn) {
      this.drawn = drawn;
      this.messages.replaceChildren(...messages.map(messageLine), ...offers.map((offer) => this.offerButton(offer)), ...(open.length > 0 ? [this.noticeLine(open)] : []));
    }
  }

  private offerButton(offer: Offer): HTMLElement {
    const button = linkButton(offerLabels[offer], () => {
      this.form.flip(offer);
      this.form.pattern.focus();
    });
    button.classList.add("offer");
    return button;
  }

  /** One line for all notices, which unfolds. */
  private noticeLine(notices: string[]): HTMLElement {
    const heading = notices.length === 1 ? (notices[0] ?? "") : `${notices.length} notices on skipped or guessed files`;
    const line = element("div", { class: "notices" },
      element("details", {}, element("summary", {}, icon("chevron-right"), element("span", {}, heading)), ...(notices.length > 1 ? notices : []).map((notice) => element("p", {}, notice))),
      iconButton("close", "Close the Notices", () => {
        notices.forEach((notice) => this.closed.add(notice));
        line.remove();
        this.form.pattern.focus();
      }));
    return line;
  }
}

function messageLine({ severity, text, button }: Message): HTMLElement {
  const words = element("span", {}, text);
  if (button) {
    words.append(" ", linkButton(button.label, () => post({ type: "action", action: button.action })));
  }
  return element("div", { class: `message ${severity}` }, icon(severity), words);
}
