// The open modal. What is typed stays here until the app needs to see it.

import { drawBlock } from "./blocks.js";
import { byId, sync } from "./dom.js";
import { drawField, showError } from "./fields.js";
import { act } from "./link.js";

const dialog = byId("modal");
const body = byId("modal-blocks");
let view = null;
let typed = new Map();
let awaitingErrors = false;

const actInView = (operation, order) =>
  act(operation, { view: view.id, values: Object.fromEntries(typed), ...order });

export function showModal({ modal, zone }) {
  const opened = modal && modal.id !== view?.id;
  const another = opened || modal?.title !== view?.title;
  view = modal;
  if (!view) return dialog.close();
  if (opened) body.replaceChildren();
  typed = new Map(opened ? [] : [...typed].filter(([id]) => id in view.values));

  byId("modal-title").textContent = view.title;
  byId("cancel").textContent = view.close ?? "Cancel";
  byId("submit").textContent = view.submit;
  byId("submit").hidden = !view.submit;
  sync(body, view.blocks, (block) =>
    block.type === "input"
      ? drawInput(block, zone)
      : drawBlock(block, (control) => actInView("press", control)),
  );
  view.blocks.forEach(({ type, id }, index) => {
    if (type === "input") showError(body.children[index], view.errors[id]);
  });

  if (!dialog.open) dialog.showModal();
  if (another) body.scrollTop = 0;
  if (opened) body.focus();
  const invalid = awaitingErrors && body.querySelector(".invalid :is(input, select, textarea)");
  if (invalid) {
    awaitingErrors = false;
    invalid.focus();
  }
}

function drawInput(field, zone) {
  return drawField(field, {
    zone,
    value: typed.has(field.id) ? typed.get(field.id) : view.values[field.id],
    enter(value) {
      awaitingErrors = false;
      typed.set(field.id, value);
    },
    commit: () => field.dispatches && actInView("fill"),
    suggest: (query) => actInView("suggest", { block: field.id, query }),
  });
}

byId("form").onsubmit = async (event) => {
  event.preventDefault();
  awaitingErrors = byId("submit").disabled = true;
  await actInView("submit");
  byId("submit").disabled = false;
};
byId("cancel").onclick = byId("dismiss").onclick = () => act("close");
dialog.oncancel = (event) => {
  event.preventDefault();
  act("close");
};
