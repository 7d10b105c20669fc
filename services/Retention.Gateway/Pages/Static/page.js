// What every page loads. Plots bring their own scripts.

import { watchDialogs } from "./dialogs.js";
import { watchForms } from "./forms.js";
import { followStore, restoreNote, watchSwaps } from "./live.js";
import { watchPreviews } from "./preview.js";
import { watchShortcuts } from "./shortcuts.js";
import { watchTables } from "./tables.js";

watchDialogs();
watchForms();
watchSwaps();
watchPreviews();
watchShortcuts();
watchTables();
restoreNote();
followStore();

const ladderPreview = document.getElementById("ladder-preview");
if (ladderPreview) {
  const { watchLadder } = await import("./ladder-preview.js");
  watchLadder(ladderPreview);
}

const figure = document.querySelector("[data-plot]:not(#ladder-preview *)");
if (figure instanceof HTMLElement) {
  const { showPlot } = await import("./plot-page.js");
  await showPlot(figure);
}
