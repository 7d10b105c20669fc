// Lets a person whose sign-in has expired sign in again without leaving the page, so that its forms keep their work.

import { parse, the } from "./dom.js";

// A sign-in that held this recently is not asked about, so that most forms go out with no further request.
const trustedMs = 60_000;

let confirmedAt = Date.now();
/** @type {Promise<boolean> | null} */
let asking = null;

/** @returns {Promise<{ account?: string | null, token: string }>} */
const readSession = async () => (await fetch("/sign-in/session")).json();

/** Holds back a form that the browser would send itself, until the sign-in is known to hold. */
export function watchSession() {
  addEventListener("submit", async (event) => {
    const form = /** @type {HTMLFormElement} */ (event.target);
    if (event.defaultPrevented || !form.matches("main form[method=post]") || Date.now() - confirmedAt < trustedMs) return;
    event.preventDefault();
    // If the server cannot be reached, sending the form would put the browser's error page in its place.
    const isSignedIn = await ensureSignedIn().catch(() => void form.dispatchEvent(new Event("unreachable", { bubbles: true })));
    // A form ignores a request to send it while its own event is still under way.
    if (isSignedIn) setTimeout(() => form.requestSubmit(event.submitter));
  });
}

/** Whether the page's owner is signed in, after they have been asked to if need be. */
export function ensureSignedIn() {
  asking ??= confirm().finally(() => (asking = null));
  return asking;
}

async function confirm() {
  const template = document.querySelector("template#sign-in-again");
  if (template instanceof HTMLTemplateElement && !(await renewTokens(template)) && !(await askToSignIn(template))) return false;
  confirmedAt = Date.now();
  return true;
}

/**
 * Gives the page's forms a token of the present sign-in. Another person's never takes over the work.
 * @param {HTMLTemplateElement} template
 */
async function renewTokens(template) {
  const { account, token } = await readSession();
  if (account !== template.dataset.account) return false;
  for (const field of document.getElementsByName(template.dataset.tokenField ?? "")) field.setAttribute("value", token);
  return true;
}

/**
 * @param {HTMLTemplateElement} template
 * @returns {Promise<boolean>} False if the person gives up.
 */
function askToSignIn(template) {
  const dialog = /** @type {HTMLDialogElement} */ (document.importNode(the("dialog", HTMLDialogElement, template.content), true));
  const form = the("form", HTMLFormElement, dialog);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const refusal = await signIn(template, new FormData(form)).catch(() => "The server cannot be reached.");
    if (refusal === null) dialog.close("signed-in");
    else Object.assign(the("[role=alert]", HTMLElement, dialog), { textContent: refusal, hidden: false });
  });
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => {
    dialog.remove();
    resolve(dialog.returnValue === "signed-in");
  }));
}

/**
 * Gives why the person is not signed in, or null once they are.
 * @param {HTMLTemplateElement} template
 * @param {FormData} body
 */
async function signIn(template, body) {
  if (await renewTokens(template)) return null;
  if (body.get("password") === "") return "You are not signed in yet.";
  body.set(template.dataset.tokenField ?? "", (await readSession()).token);
  const answer = await fetch("/sign-in", { method: "POST", body, headers: { "Retention-Script": "1" } });
  if (answer.status === 204 && (await renewTokens(template))) return null;
  return parse(await answer.text()).querySelector("main [role=alert]")?.textContent || "Signing in failed.";
}
