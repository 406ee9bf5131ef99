// The boxes under a conversation and under a thread: a command, a message, and files.

import { button, byId, h, sync } from "./dom.js";
import { upload } from "./fields.js";
import { act, caughtUp, look } from "./link.js";

const line = byId("line");
let screen;

export function showComposers(latest) {
  screen = latest;
  const [first] = screen.commands;
  line.placeholder = first ? `A message, or ${first.command}` : "A message";
  suggestCommands();
}

function suggestCommands() {
  const [typed] = line.value.split(" ");
  const matches = screen.commands.filter(({ command }) => typed && command.startsWith(typed));
  sync(byId("commands"), matches, ({ command, usage_hint: usage, description }) =>
    button(
      { onclick: () => complete(command) },
      h("strong", {}, command),
      ` ${usage ?? ""}`,
      h("small", {}, description),
    ),
  );
}

function complete(command) {
  if (!line.value.startsWith(`${command} `)) line.value = `${command} `;
  line.focus();
  suggestCommands();
}

/** Home has no conversation of its own, so what is typed there goes to the direct messages. */
async function send(form, thread) {
  const { dm } = screen.people.find(({ id }) => id === screen.person);
  const channel = screen.place === "home" ? dm : screen.place;
  const [text, picked] = [form.elements.text.value, [...form.elements.files.files]];
  form.reset();
  suggestCommands();
  if (channel !== screen.place) look({ place: channel });
  if (text.startsWith("/") && !thread) return act("command", { line: text, channel });
  const files = (await Promise.all(picked.map(upload))).filter(Boolean).map(({ id }) => id);
  if (text.trim() || files.length) act("say", { text, channel, thread, files });
}

for (const form of document.querySelectorAll(".composer")) {
  const { files, picked } = form.elements;
  files.onchange = () => (picked.value = [...files.files].map(({ name }) => name).join(", "));
  form.onreset = () => (picked.value = "");
  form.onsubmit = async (event) => {
    event.preventDefault();
    await caughtUp(); // Or it would go to the place that has just been left.
    send(form, form.closest("#thread") ? screen.thread[0].ts : null);
  };
}
line.oninput = suggestCommands;
