// Draws one panel on a canvas. Each function returns what to say about the point under the pointer.

const FONT = "13px system-ui, sans-serif";
const palettes = Object.fromEntries(Object.entries(page.palettes).map(([name, text]) => [name, bytesOf(text)]));

function labelWidth(ticks) {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = FONT;
  return Math.max(...ticks.map((tick) => pen.measureText(tick.label).width));
}

function write(pen, text, x, y, align = "center") {
  Object.assign(pen, { font: FONT, fillStyle: "#111", textAlign: align, textBaseline: "middle" });
  pen.fillText(text, x, y);
}

function rule(pen, color, x1, y1, x2, y2) {
  pen.strokeStyle = color;
  pen.stroke(new Path2D(`M${x1} ${y1}L${x2} ${y2}`));
}

// Sizes the canvas and draws the axes around a data area.
function frame(canvas, panel, width, area, xRange, yRange) {
  const height = area.top + area.height + 46;
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const [right, bottom] = [area.left + area.width, area.top + area.height];
  const x = (value) => area.left + fraction(xRange, value) * area.width;
  const y = (value) => bottom - fraction(yRange, value) * area.height;
  for (const tick of ticksOf(xRange, area.width / Math.max(60, labelWidth(ticksOf(xRange, area.width / 60)) + 20))) {
    rule(pen, "#e4e4e4", x(tick.position), area.top, x(tick.position), bottom + 5);
    write(pen, tick.label, x(tick.position), bottom + 14);
  }
  const yTicks = ticksOf(yRange, area.height / 34);
  for (const tick of yTicks) {
    rule(pen, "#e4e4e4", area.left - 5, y(tick.position), right, y(tick.position));
    write(pen, tick.label, area.left - 8, y(tick.position), "right");
  }
  write(pen, panel.title, area.left + area.width / 2, area.top - 12);
  write(pen, panel.xLabel, area.left + area.width / 2, bottom + 32);
  pen.save();
  pen.translate(area.left - labelWidth(yTicks) - 22, area.top + area.height / 2);
  pen.rotate(-Math.PI / 2);
  write(pen, panel.yLabel, 0, 0);
  pen.restore();
  pen.strokeStyle = "#111";
  pen.strokeRect(area.left - 0.5, area.top - 0.5, area.width + 1, area.height + 1);
  return { pen, x, y };
}

// Tints the cells that are in subcells, and on a map outlines each patch of them.
function markSubcells(pen, area, panel) {
  if (!panel.subcells) return;
  const [marks, { columns }] = [valuesOf(panel.subcells.cells), panel.subcells];
  const x = (i) => area.left + (i / columns) * area.width;
  const y = (j) => area.top + (1 - (j * columns) / marks.length) * area.height;
  const isMarked = (i, j) => i >= 0 && i < columns && marks[i + columns * j] > 0;
  const [patches, outline] = [new Path2D(), new Path2D()];
  const edge = (i1, j1, i2, j2) => (outline.moveTo(x(i1), y(j1)), outline.lineTo(x(i2), y(j2)));
  marks.forEach((mark, cell) => {
    if (!mark) return;
    const [i, j] = [cell % columns, Math.floor(cell / columns)];
    patches.rect(x(i), y(j + 1), Math.max(1, x(i + 1) - x(i)), y(j) - y(j + 1));
    for (const side of [0, 1]) {
      if (!isMarked(i + 2 * side - 1, j)) edge(i + side, j, i + side, j + 1);
      if (!isMarked(i, j + 2 * side - 1)) edge(i, j + side, i + 1, j + side);
    }
  });
  pen.save();
  Object.assign(pen, { strokeStyle: page.subcells.color, fillStyle: page.subcells.color });
  if (!panel.curves) pen.stroke(outline);
  pen.globalAlpha = page.subcells.tint;
  pen.fill(patches);
  pen.restore();
}

// The indices of each stretch of values between blanks.
function unbroken(values) {
  const pieces = [[]];
  values.forEach((value, i) => (Number.isNaN(value) ? pieces.push([]) : pieces.at(-1).push(i)));
  return pieces.filter((piece) => piece.length > 0);
}

function drawLines(canvas, panel, width, height, range) {
  const yRange = padded(range, 0.06);
  const left = Math.max(90, 36 + labelWidth(ticksOf(yRange, height / 34)));
  const area = { left, top: panel.title ? 26 : 10, width: width - left - 40, height: panel.strip ? 110 : height };
  const { pen, x, y } = frame(canvas, panel, width, area, panel.x, yRange);
  pen.clip(new Path2D(`M${area.left} ${area.top}h${area.width}v${area.height}h${-area.width}z`));
  const curves = panel.curves.map((curve) => ({ ...curve, xs: valuesOf(curve.x), ys: valuesOf(curve.y) }));
  for (const { xs, ys, color, stroke } of curves) {
    Object.assign(pen, { strokeStyle: color, fillStyle: color, lineWidth: 2, lineJoin: "round" });
    pen.setLineDash(stroke === "Dashed" ? [6, 4] : []);
    for (const piece of unbroken(ys)) {
      const path = new Path2D();
      piece.forEach((i) => path.lineTo(x(xs[i]), y(ys[i])));
      pen.stroke(path);
      if (stroke === "Marked") piece.forEach((i) => pen.fillRect(x(xs[i]) - 2.5, y(ys[i]) - 2.5, 5, 5));
      if (stroke === "Filled") {
        [piece.at(-1), piece[0]].forEach((i) => path.lineTo(x(xs[i]), area.top + area.height));
        pen.fill(path);
      }
    }
  }
  markSubcells(pen, area, panel);
  return (pointerX) => {
    // Of the two values at a jump, the one on the pointer's side.
    const isNearer = (at, best) => (at === best ? x(at) < pointerX : Math.abs(x(at) - pointerX) < Math.abs(x(best) - pointerX));
    const nearest = (xs) => xs.reduce((best, at, i) => (isNearer(at, xs[best]) ? i : best), 0);
    const said = curves.filter((curve) => curve.label || curves.length === 1).map(({ label, xs, ys }) => {
      const i = nearest(xs);
      return `${label || panel.yLabel}: ${Number.isNaN(ys[i]) ? "none" : shown(ys[i], range)} at ${panel.xLabel} = ${shown(xs[i], panel.x)}`;
    });
    return said.join("; ");
  };
}

function paintCells(pen, area, values, columns, rows, palette, range) {
  const image = new ImageData(columns, rows);
  values.forEach((value, i) => {
    if (Number.isNaN(value)) return;
    const shade = 3 * Math.round(255 * Math.min(1, Math.max(0, fraction(range, value))));
    const pixel = 4 * ((i % columns) + columns * (rows - 1 - Math.floor(i / columns)));
    image.data.set(palettes[palette].subarray(shade, shade + 3), pixel);
    image.data[pixel + 3] = 255;
  });
  const cells = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  cells.getContext("2d").putImageData(image, 0, 0);
  pen.imageSmoothingEnabled = false;
  pen.drawImage(cells, area.left, area.top, area.width, area.height);
}

// Darkens what has been painted on the slopes that face away from the light.
function shadeRelief(pen, area, { relief }) {
  if (relief === null) return;
  const light = valuesOf(relief.cells);
  pen.globalCompositeOperation = "multiply";
  paintCells(pen, area, light, relief.columns, light.length / relief.columns, "Relief", [0, 1]);
  pen.globalCompositeOperation = "source-over";
}

// A contour that winds through much of the map traces round-off.
function isNoise(values, columns, rows, level) {
  const differ = (i, other) => values[i] > level !== values[other] > level;
  const crossings = values.filter((_, i) => (i % columns > 0 && differ(i, i - 1)) || (i >= columns && differ(i, i - columns))).length;
  return crossings > Math.min(12 * (columns + rows), columns + rows + values.length / 4);
}

// Marching squares between cell centres.
function traceContours(pen, area, values, columns, rows, candidates) {
  const levels = candidates.filter((level) => !isNoise(values, columns, rows, level));
  const path = new Path2D();
  const corners = [[0, 0], [1, 0], [1, 1], [0, 1]];
  for (let j = 0; j + 1 < rows; j++) {
    for (let i = 0; i + 1 < columns; i++) {
      const heights = corners.map(([di, dj]) => values[i + di + columns * (j + dj)]);
      const [lowest, highest] = [Math.min(...heights), Math.max(...heights)];
      for (const level of levels.filter((each) => lowest <= each && each < highest)) {
        let crossings = 0;
        corners.forEach(([di, dj], side) => {
          const next = (side + 1) % 4;
          if (heights[side] > level === heights[next] > level) return;
          const along = fraction([heights[side], heights[next]], level);
          const [u, v] = [i + 0.5 + di + along * (corners[next][0] - di), j + 0.5 + dj + along * (corners[next][1] - dj)];
          path[crossings++ % 2 ? "lineTo" : "moveTo"](area.left + (u / columns) * area.width, area.top + (1 - v / rows) * area.height);
        });
      }
    }
  }
  pen.strokeStyle = "#00000059";
  pen.stroke(path);
}

function drawMap(canvas, panel, width, range) {
  const { columns, rows } = panel;
  const left = 36 + labelWidth(ticksOf(panel.y, 12));
  const free = Math.max(60, width - left - 40 - Math.max(50, labelWidth(ticksOf(range, 12))));
  const aspect = Math.min(4, Math.max(0.2, (panel.y[1] - panel.y[0]) / (panel.x[1] - panel.x[0])));
  const height = Math.round(Math.min(440, free * aspect));
  const area = { left: Math.round(left + (free - height / aspect) / 2), top: 26, width: Math.round(height / aspect), height };
  const { pen, x, y } = frame(canvas, panel, width, area, panel.x, panel.y);
  if (panel.voids !== null) {
    const [voids, across] = [valuesOf(panel.voids.cells), panel.voids.columns];
    paintCells(pen, area, voids, across, voids.length / across, "Void", [0, 1]);
  }
  if (panel.ground !== null) {
    const [ground, heights, across] = [valuesOf(panel.ground.cells), rangeOf([panel.ground.cells]), panel.ground.columns];
    paintCells(pen, area, ground, across, ground.length / across, "Ground", heights);
    traceContours(pen, area, ground, across, ground.length / across, ticksOf(heights, 16).map((tick) => tick.position));
  }
  const [values, ticks] = [valuesOf(panel.cells), ticksOf(range, Math.min(12, height / 22))];
  const isLevel = (level) => Math.abs(fraction(range, level) - 0.5) < 0.49 && (level !== 0 || panel.palette !== "Signed");
  if (panel.palette !== "Water") shadeRelief(pen, area, panel);
  paintCells(pen, area, values, columns, rows, panel.palette, range);
  if (panel.palette === "Water") shadeRelief(pen, area, panel);
  traceContours(pen, area, values, columns, rows, ticksOf(range, 24).map((tick) => tick.position).filter(isLevel));
  markSubcells(pen, area, panel);
  const bar = { ...area, left: area.left + area.width + 12, width: 14 };
  paintCells(pen, bar, Array.from({ length: 256 }, (_, i) => i), 1, 256, panel.palette, [0, 255]);
  ticks.forEach((tick) => write(pen, tick.label, bar.left + 20, bar.top + (1 - fraction(range, tick.position)) * height, "left"));
  pen.setLineDash([2, 4]);
  pen.strokeStyle = "#808080";
  for (const [us, vs] of panel.cuts.map((cut) => cut.map(valuesOf))) {
    const path = new Path2D();
    us.forEach((u, i) => path.lineTo(x(u), y(vs[i])));
    pen.stroke(path);
  }
  return (pointerX, pointerY) => {
    const [i, j] = [Math.floor(((pointerX - area.left) / area.width) * columns), Math.floor((1 - (pointerY - area.top) / height) * rows)];
    const value = i >= 0 && i < columns ? values[i + columns * j] : NaN;
    const centre = (span, index, count) => shown(span[0] + ((index + 0.5) / count) * (span[1] - span[0]), span);
    return Number.isFinite(value) ? `${shown(value, range)} at ${panel.xLabel} = ${centre(panel.x, i, columns)}, ${panel.yLabel} = ${centre(panel.y, j, rows)}` : "";
  };
}
