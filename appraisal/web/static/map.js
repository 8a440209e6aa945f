// The map of the recommendation, on one canvas. Places are held in km east and south, as on the report's map.
"use strict";

const KM_A_DEGREE = 111.195;
const LEAST_SPAN_KM = 1;
const MOST_PIXELS_A_KM = 2000;
const PADDING = 36;
const REACH = 14;
// A drawing that takes longer is only shifted while the map moves, and is redrawn once it rests.
const SLOW_MILLISECONDS = 25;
const REST_MILLISECONDS = 150;
const MARKS_A_PATH = 200;
const INK = "#1c2530";
const FONT = '12px "Segoe UI", "Noto Sans", system-ui, sans-serif';
const CORNERS = {
  triangle: [[0, -1.3], [1.2, 0.8], [-1.2, 0.8]],
  wedge: [[0, 1.3], [1.2, -0.8], [-1.2, -0.8]],
  diamond: [[0, -1.25], [1.25, 0], [0, 1.25], [-1.25, 0]],
  square: [[-1, -1], [1, -1], [1, 1], [-1, 1]],
};
const ARROWS = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };
const ZOOM_KEYS = { "+": 2, "=": 2, "-": 0.5 };

const isLine = (layer) => layer.shape === "line" || layer.shape === "dashes";

function extent(layers, axis, changed = (value) => value) {
  let [low, high] = [Infinity, -Infinity];
  for (const { places } of layers) {
    for (let at = axis; at < places.length; at += 2) {
      const value = changed(places[at]);
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return { middle: (low + high) / 2, span: high - low };
}

// Turns degrees into km, in place, and keeps both sides of the 180th meridian together.
function project(layers, names) {
  const wrapped = (longitude) => (longitude + 360) % 360;
  const crosses = extent(layers, 0, wrapped).span < extent(layers, 0).span - 180;
  const across = KM_A_DEGREE * Math.max(Math.cos((extent(layers, 1).middle * Math.PI) / 180), 0.05);
  for (const { places } of [...layers, ...names]) {
    for (let at = 0; at < places.length; at += 2) {
      places[at] = (crosses ? wrapped(places[at]) : places[at]) * across;
      places[at + 1] *= -KM_A_DEGREE;
    }
  }
}

function sized(canvas, width, height) {
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}

// `spots` holds x and y in pixels for each mark, or for both ends of each line.
function drawLayer(pen, layer, spots, size) {
  const step = isLine(layer) ? 4 : 2;
  const isPoint = layer.shape === "square";
  const radius = isPoint ? Math.max(size, 4) : layer.shape === "speck" ? size * 0.6 : size;
  Object.assign(pen, { fillStyle: layer.colour, strokeStyle: layer.colour, lineWidth: Math.max(size / 3, 0.6) });
  // A grid point has an edge, since one that is not used is white.
  if (isPoint) Object.assign(pen, { strokeStyle: INK, lineWidth: 1.2 });
  pen.setLineDash(layer.shape === "dashes" ? [3, 3] : []);
  // One long path takes far longer to fill than many short ones.
  for (let start = 0; start < spots.length; start += MARKS_A_PATH * step) {
    pen.beginPath();
    for (let at = start; at < Math.min(start + MARKS_A_PATH * step, spots.length); at += step) {
      const [x, y] = [spots[at], spots[at + 1]];
      if (isLine(layer)) {
        pen.moveTo(x, y);
        pen.lineTo(spots[at + 2], spots[at + 3]);
      } else if (radius < 2) {
        pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
      } else if (layer.shape in CORNERS) {
        CORNERS[layer.shape].forEach(([right, down], corner) => {
          pen[corner ? "lineTo" : "moveTo"](x + right * radius, y + down * radius);
        });
        pen.closePath();
      } else {
        pen.moveTo(x + radius, y);
        pen.arc(x, y, radius, 0, 2 * Math.PI);
      }
    }
    if (!isLine(layer)) pen.fill();
    if (isLine(layer) || isPoint) pen.stroke();
  }
  pen.setLineDash([]);
}

class VillageMap {
  constructor(canvas, layers, names) {
    Object.assign(this, { canvas, layers, names, picture: document.createElement("canvas"), chosen: null });
    this.bounds = [extent(layers, 0), extent(layers, 1)];
  }

  resize() {
    if (!this.canvas.clientWidth || !this.canvas.clientHeight) return;
    const isWhole = !this.view || this.view.scale === this.wholeScale;
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    this.pen = sized(this.canvas, this.width, this.height);
    const room = [this.width, this.height].map((pixels) => Math.max(pixels - 2 * PADDING, PADDING));
    this.wholeScale = Math.min(...this.bounds.map(({ span }, axis) => room[axis] / Math.max(span, LEAST_SPAN_KM)));
    if (isWhole) this.showAll();
    else this.draw();
  }

  showAll() {
    this.view = { x: this.bounds[0].middle, y: this.bounds[1].middle, scale: this.wholeScale };
    this.draw();
  }

  spotOf(x, y) {
    const { view } = this;
    return [(x - view.x) * view.scale + this.width / 2, (y - view.y) * view.scale + this.height / 2];
  }

  // The place under `spot` stays there as the map is zoomed.
  move(right, down, times = 1, spot = [this.width / 2, this.height / 2]) {
    const { x, y, scale: before } = this.view;
    const scale = Math.min(Math.max(before * times, this.wholeScale / 2), MOST_PIXELS_A_KM);
    const shift = 1 / before - 1 / scale;
    this.view = {
      x: x + (spot[0] - this.width / 2) * shift - right / scale,
      y: y + (spot[1] - this.height / 2) * shift - down / scale,
      scale,
    };
    if (!this.isSlow) return this.draw();
    this.show();
    clearTimeout(this.resting);
    this.resting = setTimeout(() => this.draw(), REST_MILLISECONDS);
  }

  // Of marks that fall on one pixel, one is enough; so is none of a line that is shorter than a pixel.
  inSight(layer) {
    const { width, height } = this;
    const { places } = layer;
    const { scale } = this.view;
    const [left, top] = this.spotOf(0, 0);
    const [spots, taken] = [[], new Uint8Array(width * height)];
    for (let at = 0; at < places.length; at += isLine(layer) ? 4 : 2) {
      const x = places[at] * scale + left;
      const y = places[at + 1] * scale + top;
      if (isLine(layer)) {
        const toX = places[at + 2] * scale + left;
        const toY = places[at + 3] * scale + top;
        const isOutside = Math.max(x, toX) < 0 || Math.min(x, toX) > width || Math.max(y, toY) < 0 || Math.min(y, toY) > height;
        if (!isOutside && ((x | 0) !== (toX | 0) || (y | 0) !== (toY | 0))) spots.push(x, y, toX, toY);
      } else if (x >= 0 && x < width && y >= 0 && y < height && !taken[(y | 0) * width + (x | 0)]) {
        taken[(y | 0) * width + (x | 0)] = 1;
        spots.push(x, y);
      }
    }
    return spots;
  }

  draw() {
    const started = performance.now();
    const pen = sized(this.picture, this.width, this.height);
    const spots = this.layers.map((layer) => this.inSight(layer));
    const marks = spots.reduce((sum, each, at) => sum + (isLine(this.layers[at]) ? 0 : each.length / 2), 1);
    const size = Math.min(Math.max(0.15 * Math.sqrt((this.width * this.height) / marks), 0.8), 6);
    this.layers.forEach((layer, at) => drawLayer(pen, layer, spots[at], size));
    this.drawNames(pen, size);
    this.drawn = this.view;
    this.show();
    this.isSlow = performance.now() - started > SLOW_MILLISECONDS || marks > 5000;
  }

  drawNames(pen, size) {
    Object.assign(pen, { font: FONT, fillStyle: INK, strokeStyle: "white", lineWidth: 3, lineJoin: "round", textBaseline: "middle" });
    const spots = this.names.map(({ places }) => this.spotOf(...places));
    const taken = spots.map(([x, y]) => [x - size, y - size, x + size, y + size]);
    const isClear = ([left, top, right, bottom]) =>
      left > 0 && right < this.width && !taken.some((box) => left < box[2] && right > box[0] && top < box[3] && bottom > box[1]);
    this.names.forEach(({ name }, at) => {
      const [[x, y], { width }] = [spots[at], pen.measureText(name)];
      const lefts = [x + size + 4, x - size - 4 - width];
      const box = [0, -10, 10].flatMap((down) => lefts.map((left) => [left, y + down - 7, left + width, y + down + 7])).find(isClear);
      if (!box) return;
      taken.push(box);
      pen.strokeText(name, box[0], box[1] + 7);
      pen.fillText(name, box[0], box[1] + 7);
    });
  }

  // The last drawing where it now lies, with the ring around the chosen village and the scale bar.
  show() {
    const { pen, width, height, drawn, view } = this;
    const [[x, y], times] = [this.spotOf(drawn.x, drawn.y), view.scale / drawn.scale];
    pen.clearRect(0, 0, width, height);
    pen.drawImage(this.picture, x - (width * times) / 2, y - (height * times) / 2, width * times, height * times);
    const power = 10 ** Math.floor(Math.log10(110 / view.scale));
    const km = [5, 2, 1].map((each) => each * power).find((each) => each * view.scale <= 110.001);
    Object.assign(pen, { font: FONT, fillStyle: "white", strokeStyle: INK, lineWidth: 1.5 });
    pen.fillRect(4, height - 26, km * view.scale + 70, 22);
    pen.stroke(new Path2D(`M12 ${height - 18}v6h${km * view.scale}v-6`));
    pen.fillStyle = INK;
    pen.fillText(`${km.toLocaleString(document.documentElement.lang)} ${this.canvas.dataset.km}`, km * view.scale + 18, height - 11);
    if (!this.chosen) return;
    pen.beginPath();
    pen.arc(...this.spotOf(...this.chosen.place), 11, 0, 2 * Math.PI);
    pen.stroke();
  }

  nearest([x, y], reach) {
    const [[left, top], { scale }] = [this.spotOf(0, 0), this.view];
    let [found, least] = [null, reach ** 2];
    for (const { rows, places } of this.layers) {
      rows.forEach((row, at) => {
        const distance = (places[2 * at] * scale + left - x) ** 2 + (places[2 * at + 1] * scale + top - y) ** 2;
        if (distance <= least) [found, least] = [{ row, place: places.slice(2 * at, 2 * at + 2) }, distance];
      });
    }
    return found;
  }

  async choose(spot, reach) {
    const village = this.nearest(spot, reach);
    if (!village) return;
    this.chosen = village;
    this.show();
    const answer = await fetch(this.canvas.dataset.villages + village.row);
    if (!answer.ok) return location.reload();
    const card = new DOMParser().parseFromString(await answer.text(), "text/html").body;
    if (this.chosen === village) document.getElementById("map-village").replaceChildren(...card.childNodes);
  }
}

function steer(map) {
  const { canvas } = map;
  const pointers = new Map();
  const spotOf = (event) => [event.offsetX, event.offsetY];
  const apart = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);
  const choose = (spot, reach) => map.choose(spot, reach).catch(() => say(STOPPED));
  let travelled = 0;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, spotOf(event));
    travelled = pointers.size > 1 ? Infinity : 0;
  });
  canvas.addEventListener("pointermove", (event) => {
    const [before, now] = [pointers.get(event.pointerId), spotOf(event)];
    if (!before) return;
    const other = [...pointers.values()].find((each) => each !== before);
    pointers.set(event.pointerId, now);
    travelled += apart(now, before);
    if (other) map.move(0, 0, apart(now, other) / (apart(before, other) || 1), other);
    else map.move(now[0] - before[0], now[1] - before[1]);
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travelled < 6) choose(spotOf(event), REACH);
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("dblclick", (event) => map.move(0, 0, 2, spotOf(event)));
  // Until the map is clicked, the wheel scrolls the page past it.
  canvas.addEventListener("wheel", (event) => {
    if (document.activeElement !== canvas && !event.ctrlKey) return;
    event.preventDefault();
    map.move(0, 0, 2 ** (-event.deltaY / (event.deltaMode ? 8 : 250)), spotOf(event));
  });
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) map.move(...ARROWS[event.key]);
    else if (event.key in ZOOM_KEYS) map.move(0, 0, ZOOM_KEYS[event.key]);
    else if (event.key === "Enter") choose([map.width / 2, map.height / 2], Infinity);
    else return;
    event.preventDefault();
  });
  document.querySelectorAll("[data-zoom]").forEach((button) => {
    const times = Number(button.dataset.zoom);
    button.addEventListener("click", () => (times ? map.move(0, 0, times) : map.showAll()));
  });
}

async function openMap(canvas) {
  const data = await (await fetch(canvas.dataset.layers)).json();
  const names = data.names.map(([name, ...places]) => ({ name, places }));
  document.querySelectorAll("#map .key canvas").forEach((sample, at) => {
    const layer = Object.assign(data.layers[at], { colour: sample.dataset.colour });
    drawLayer(sized(sample, 22, 14), layer, isLine(layer) ? [1, 7, 21, 7] : [11, 7], 5);
  });
  project(data.layers, names);
  const map = new VillageMap(canvas, data.layers, names);
  map.resize();
  new ResizeObserver(() => map.resize()).observe(canvas);
  steer(map);
  canvas.ariaBusy = "false";
}

openMap(document.getElementById("map-view")).catch((error) => {
  say(STOPPED);
  throw error;
});
