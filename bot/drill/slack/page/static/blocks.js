// Block Kit's layout blocks, their text, and their buttons and menus.

import { button, h, stepFrom } from "./dom.js";

const SAFE_LINK = /^(https?|mailto|tel):/i;
const MENU_GAP = 6;

const LAYOUTS = {
  header: ({ texts }) => h("h3", {}, texts[0][0].spans.map(drawSpan)),
  divider: () => h("hr"),
  context: ({ texts }) => h("div", { class: "context" }, texts.map(drawProse)),
  rich_text: ({ texts }) => drawProse(texts[0]),
  actions: (_, controls) => h("div", { class: "actions" }, controls),
  section({ texts, fieldCount }, controls) {
    const prose = texts.map(drawProse);
    const fields = prose.splice(prose.length - fieldCount);
    const grid = fieldCount > 0 && h("div", { class: "columns" }, fields);
    return h("div", { class: "section" }, h("div", { class: "blocks" }, prose, grid), controls);
  },
};

/** `press` is called with the ids of whichever control is used. */
export function drawBlock(block, press) {
  const controls = (block.controls ?? []).map((control) => {
    const use = (option) => press({ block: block.id, action: control.action_id, option });
    if (control.type !== "button") return drawMenu(control, use);
    const { style = "", text } = control;
    return button({ class: `button ${style}`, onclick: () => use() }, text.text);
  });
  return LAYOUTS[block.type](block, controls);
}

function drawProse(paragraphs) {
  const drawn = paragraphs.map(({ kind, spans }) => h("p", { class: kind }, spans.map(drawSpan)));
  return h("div", { class: "prose" }, drawn);
}

function drawSpan({ text, styles, mention, link }) {
  const classes = [...styles, ...(mention ? ["mention"] : [])].join(" ") || null;
  if (!SAFE_LINK.test(link)) return h("span", { class: classes }, text);
  return h("a", { class: classes, href: link, target: "_blank", rel: "noreferrer" }, text);
}

function drawMenu({ choices }, use) {
  const items = choices.map(({ label, value }) => {
    const onclick = () => {
      menu.hidePopover();
      use(value);
    };
    return button({ role: "menuitem", onclick }, label);
  });
  const menu = h("div", { class: "menu", role: "menu", popover: "auto" }, items);
  const opener = button(
    { class: "button overflow", "aria-haspopup": "menu", "aria-label": "More actions" },
    "•••",
  );
  opener.popoverTargetElement = menu;
  menu.onbeforetoggle = () => placeBeside(opener, menu);
  menu.ontoggle = ({ newState }) => newState === "open" && items[0].focus();
  menu.onkeydown = (event) => {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    stepFrom(items, event.target, event.key).focus();
  };
  return h("span", {}, opener, menu);
}

/** Open towards the middle of the window, where there is most room. */
function placeBeside(opener, menu) {
  const { top, right, bottom, left } = opener.getBoundingClientRect();
  const [low, late] = [top > innerHeight / 2, left > innerWidth / 2];
  const edges = [
    !low && bottom + MENU_GAP,
    late && innerWidth - right,
    low && innerHeight - top + MENU_GAP,
    !late && left,
  ];
  menu.style.inset = edges.map((edge) => (edge === false ? "auto" : `${edge}px`)).join(" ");
}
