// Shows the upload form's ladder with its numbering, and takes corrections, before anything is stored.

import { refuse } from "./dialogs.js";
import { on, the } from "./dom.js";
import { send } from "./forms.js";
import { watchGestures } from "./gestures.js";
import { Plot } from "./plot.js";

const numberingFields = ["firstCarbon", "lastCarbon"];
const fieldsThatDoNotMatter = ["samples", "sample", "library", "blank", "site", "pickedPeak", "pickedCarbon"];

// A ladder's file is often named after its range, as in "C7-C30".
const rangeInName = /(?:^|[^a-z])c(\d{1,2})[-_ –]+(?:to[-_ ])?c?(\d{1,3})/i;

/** @param {HTMLElement} area Where the preview goes, inside the form. */
export function watchLadder(area) {
  const form = /** @type {HTMLFormElement} */ (area.closest("form"));
  /** @param {string} name */
  const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
  /** @type {Plot | null} */
  let plot = null;
  let requests = 0;
  /** @type {Set<string>} The numbering fields whose values came from a file's name, and were not typed. */
  const filledFromName = new Set();

  async function refresh() {
    const request = ++requests;
    if (field("ladder").value === "") return area.replaceChildren();
    const body = new FormData(form);
    for (const name of ["samples", "blank"]) body.delete(name);
    body.set("preview", "true");
    area.ariaBusy = "true";
    const page = await send(form, null, body);
    if (request !== requests) return;
    area.ariaBusy = null;
    if (!page) return field("numberedPeaks").value === "" ? area.replaceChildren() : undefined;
    area.replaceChildren(...the("#ladder-preview", HTMLElement, page).children);
    const shown = (plot = new Plot(the(".plot-area", HTMLElement, area), JSON.parse(the("#plot-spec", HTMLElement, area).dataset.spec ?? "")));
    await shown.load();
    watchGestures(shown, the("[data-plot]", HTMLElement, area), (spot) => ({ click: () => pick(shown.peakAt(spot.x)) }));
  }

  /** @param {number | null} position */
  function pick(position) {
    if (!plot || position === null) return;
    plot.chosen = position;
    plot.draw();
    field("pickedPeak").value = String(position);
    field("pickedCarbon").value = carbonOf(plot.traces[0].spec.peaks[position]);
    field("pickedCarbon").select();
    field("pickedCarbon").focus();
  }

  /** @param {string | undefined} scope Which peaks get numbers: all from the picked one, only that one, or none. */
  function correct(scope) {
    const peaks = plot?.traces[0].spec.peaks ?? [];
    const picked = peaks[Number.parseInt(field("pickedPeak").value)];
    const carbon = field("pickedCarbon").value.trim().replace(/^c/i, "");
    if (scope !== "none" && !picked) return refuse("Click a peak first.");
    if (scope !== "none" && !(scope === "all" ? /^\d+$/ : /^\d*$/).test(carbon)) return refuse("Give the peak's carbon number, such as 12.");
    // A number that is given to the picked peak is taken from the peak that had it.
    const kept = scope === "one" ? peaks.filter((peak) => peak !== picked && ![carbon, ""].includes(carbonOf(peak))) : [];
    const numbered = kept.map((peak) => `${carbonOf(peak)}@${peak.time}`);
    if (scope !== "none" && carbon !== "") numbered.push(`${carbon}@${picked.time}`);
    for (const name of numberingFields) field(name).value = "";
    field("numberedPeaks").value = numbered.join(" ");
    void refresh();
  }

  function takeNewFile() {
    const [, ...range] = rangeInName.exec(field("ladder").files?.[0]?.name ?? "") ?? [];
    for (const [i, name] of numberingFields.entries()) {
      if (field(name).value !== "" && !filledFromName.has(name)) continue;
      field(name).value = range[i] ?? "";
      filledFromName.add(name);
    }
  }

  form.addEventListener("change", (event) => {
    const { name, value } = /** @type {HTMLInputElement} */ (event.target);
    if (name === "pickedPeak" && value !== "") pick(Number(value));
    if (fieldsThatDoNotMatter.includes(name)) return;
    filledFromName.delete(name);
    if (name === "ladder") takeNewFile();
    if (["ladder", "channel", "timeUnit", ...numberingFields].includes(name)) field("numberedPeaks").value = "";
    void refresh();
  });
  on("click", "[data-numbers]", (button) => correct(button.dataset.numbers));
  on("keydown", "[name=pickedCarbon]", (_, event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    correct("all");
  });
  if (field("ladder").value !== "") void refresh();
}

/** @param {import("./trace.js").Peak} peak */
const carbonOf = (peak) => /^C(\d+)$/.exec(peak.value)?.[1] ?? "";
