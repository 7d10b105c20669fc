// What every page loads. Plots bring their own scripts.

import { watchDialogs } from "./dialogs.js";
import { watchForms } from "./forms.js";
import { followStore, restoreNote, watchSwaps } from "./live.js";
import { watchPreviews } from "./preview.js";
import { watchTables } from "./tables.js";

watchDialogs();
watchForms();
watchSwaps();
watchPreviews();
watchTables();
restoreNote();
followStore();

const figure = document.querySelector("[data-plot]");
if (figure instanceof HTMLElement) {
  const { showPlot } = await import("./plot-page.js");
  await showPlot(figure);
}
