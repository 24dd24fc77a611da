// Builds the figures and wires the controls. Names from the user enter the page only as text nodes.

const control = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function legendOf(figure) {
  const curves = figure.rows.flat().flatMap((panel) => panel.curves ?? []).filter((curve) => curve.label);
  const entries = [...new Map(curves.map((curve) => [curve.label + curve.color, curve])).values()].map(({ label, color, stroke }) => {
    const key = element("i", "");
    key.style.borderTop = `${stroke === "Filled" ? 12 : 2}px ${stroke === "Dashed" ? "dashed" : "solid"} ${color}`;
    return element("span", "", key, label);
  });
  return element("div", "legend", ...entries);
}

// The scales span the same panel in all of the siblings.
function drawFigure(holder, figure, siblings = [figure]) {
  const readout = element("p", "readout");
  const lineHeight = figure.rows[0][0].curves ? 380 : 180;
  const rows = figure.rows.map((row, r) => row.map((panel, p) => {
    const [canvas, width] = [element("canvas", ""), Math.floor(holder.clientWidth / row.length) - 1];
    const ids = siblings.map((sibling) => sibling.rows[r]?.[p] ?? panel).flatMap((same) => same.curves?.map((curve) => curve.y) ?? same.cells);
    const range = rangeOf(ids, panel.palette === "Signed");
    const drawn = control("subcells").checked ? panel : { ...panel, subcells: null };
    const describe = panel.curves ? drawLines(canvas, drawn, width, lineHeight, range) : drawMap(canvas, drawn, width, range);
    canvas.onpointermove = (event) => (readout.textContent = describe(event.offsetX, event.offsetY));
    return canvas;
  }));
  holder.replaceChildren(element("figcaption", "", figure.title), ...rows.map((row) => element("div", "", ...row)), legendOf(figure), readout);
}

function drawFrame() {
  const matching = (change) => page.subjects.findIndex((subject) => subject.variable === control("variable").value && subject.change === change);
  control("change").disabled = matching(true) < 0 || matching(false) < 0;
  if (control("change").disabled) control("change").checked = matching(true) >= 0;
  const index = matching(control("change").checked);
  const { time, figures } = page.frames[control("time").value];
  control("clock").textContent = `t = ${time}`;
  drawFigure(control("solution"), figures[index], control("fixed").checked ? page.frames.map((each) => each.figures[index]) : undefined);
}

let playing = null;

function togglePlay() {
  const advance = () => {
    control("time").value = (Number(control("time").value) + 1) % page.frames.length;
    drawFrame();
  };
  playing = playing ? clearInterval(playing) : setInterval(advance, Math.min(500, Math.max(60, 5000 / page.frames.length)));
  control("play").textContent = playing ? "Pause" : "Play";
}

function drawPage() {
  if (page.frames.length > 0) drawFrame();
  page.records.forEach((figure, i) => drawFigure(control("records").children[i], figure));
}

if (page.frames.length > 0) {
  control("frames").hidden = false;
  control("variable").append(...[...new Set(page.subjects.map((subject) => subject.variable))].map((name) => new Option(name, name)));
  if (page.opening) control("variable").value = page.opening;
  control("change").checked = page.changeFirst;
  control("subcells").parentElement.hidden = !page.subcells;
  control("subcells").checked = page.subcells?.on;
  control("time").max = page.frames.length - 1;
  control("time").value = page.first;
  ["variable", "change", "fixed", "subcells", "time"].forEach((id) => control(id).addEventListener("input", drawFrame));
  control("play").addEventListener("click", togglePlay);
}
control("records").append(...page.records.map(() => element("figure", "")));
new ResizeObserver(() => requestAnimationFrame(drawPage)).observe(document.querySelector("h1"));
drawPage();
