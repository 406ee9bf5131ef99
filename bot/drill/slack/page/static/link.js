// The page's link to the workspace: screens come in on a socket, and orders go out as posts.

import { byId, h } from "./dom.js";

const RECONNECT_MS = 1000;
const WARNING_MS = 8000;

let feed;
// Kept for this tab alone, so that a reload stays put and another tab can be someone else.
let looking = { ...JSON.parse(sessionStorage.getItem("looking")), serial: 0 };
// Those that wait for the first screen of a new look. Null once it has come.
let waiting = [];

/** Resolves once what is shown is what was last looked at, or the drill is found to be away. */
export const caughtUp = () => new Promise((go) => (waiting ? waiting.push(go) : go()));

function stopWaiting() {
  waiting?.forEach((go) => go());
  waiting = null;
}

/** Call `show(screen, arrived)` with each screen; `arrived` marks the first of a new look. */
export function connect(show) {
  let shown;
  feed = new WebSocket(`ws://${location.host}/page/feed`);
  feed.onopen = () => look({});
  feed.onmessage = ({ data }) => {
    const screen = JSON.parse(data);
    if (screen.serial !== looking.serial) return;
    looking = { ...looking, person: screen.person, place: screen.place };
    sessionStorage.setItem("looking", JSON.stringify(looking));
    byId("offline").hidden = true;
    show(screen, shown !== screen.serial);
    shown = screen.serial;
    if (shown === looking.serial) stopWaiting();
  };
  feed.onclose = () => {
    byId("offline").hidden = false;
    stopWaiting();
    setTimeout(connect, RECONNECT_MS, show);
  };
}

/** Turn to another person, place or thread. */
export function look(change) {
  looking = { ...looking, ...change, serial: looking.serial + 1 };
  waiting ??= [];
  if (feed.readyState === WebSocket.OPEN) feed.send(JSON.stringify(looking));
}

/** Do something as the present person. A failure is shown, and resolves to undefined. */
export async function act(operation, order = {}) {
  byId("warning")?.remove();
  try {
    const response = await fetch(`/page/${operation}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ person: looking.person, ...order }),
    });
    if (response.ok) return await response.json();
    warn(await response.text());
  } catch {
    warn("The drill is not running.");
  }
}

function warn(text) {
  const warning = h("p", { id: "warning", role: "alert" }, text);
  byId("warning")?.remove();
  (document.querySelector("dialog[open]") ?? document.body).append(warning);
  setTimeout(() => warning.remove(), WARNING_MS);
}
