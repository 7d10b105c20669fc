// What every page loads. Plots bring their own scripts.

import { watchDialogs } from "./dialogs.js";
import { watchForms } from "./forms.js";
import { followStore, restoreNote, watchSwaps } from "./live.js";
import { watchPreviews } from "./preview.js";
import { watchSequenceEditor } from "./sequence-editor.js";
import { watchSession } from "./session.js";
import { watchSettingRows } from "./setting-rows.js";
import { watchShortcuts } from "./shortcuts.js";
import { watchSorting } from "./sorting.js";
import { watchTables } from "./tables.js";
import { watchTicks } from "./ticks.js";
import { watchUnsavedWork } from "./unsaved.js";

watchDialogs();
watchForms();
watchSwaps();
watchPreviews();
watchShortcuts();
watchTables();
watchSettingRows();
watchSorting();
watchTicks();
// In this order, since a form that waits for a sign-in has not been sent.
watchSession();
watchUnsavedWork();
restoreNote();
followStore();

const sequenceEditor = document.getElementById("sequence-editor");
if (sequenceEditor instanceof HTMLFormElement) watchSequenceEditor(sequenceEditor);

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
