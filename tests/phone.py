"""Measuring messages and Home in the drill's page, at a phone's size."""

from bot.drill.slack.page.drawing import age_dates, draw_message, draw_view

WIDTH, HEIGHT = 390, 650

# The page's own code and styles draw the blocks, where the page would put them.
_MEASURE = """async ([blocks, home]) => {
  const { drawBlock } = await import("/blocks.js");
  const drawn = blocks.map((block) => drawBlock(block, () => {}));
  const timeline = document.getElementById("timeline");
  document.getElementById("conversation").className = home ? "home" : "im";
  timeline.innerHTML = `<article class="message"><img src="icon.svg" alt="">
    <header><strong>missionbot</strong></header><div class="blocks"></div></article>`;
  (home ? timeline : timeline.querySelector(".blocks")).replaceChildren(...drawn);
  const rows = [...timeline.querySelectorAll(".actions")].map(
    (row) => new Set([...row.children].map((button) => button.offsetTop)).size);
  return [(home ? timeline : timeline.firstChild).scrollHeight, rows.reduce((a, b) => a + b, 0)];
}"""


class Phone:
    def __init__(self, drill, browser):
        self._drill = drill
        self._page = browser.new_page(viewport={"width": WIDTH, "height": HEIGHT})
        self._page.goto(drill.server.url)

    def message(self, message):
        """Its height, and how many rows its buttons take."""
        drawn = draw_message(message, self._drill.workspace.name_of, self._drill.setup.zone)
        return self._measure(drawn, home=False)

    def screens(self, person, home):
        return self._measure(draw_view(home, person), home=True)[0] / HEIGHT

    def _measure(self, drawn, *, home):
        blocks = age_dates(drawn, self._drill.clock())["blocks"]
        return self._page.evaluate(_MEASURE, [blocks, home])
