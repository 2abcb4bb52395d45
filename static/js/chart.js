// Shows a chart's values under a pointer or the arrow keys, without a redraw.
// web/chart/readout.go writes the data-readout that is read here.
{
  /** @typedef {{x: number, y: number, text: string}} Place y is NaN for a whole column. */
  const tip = document.createElement("div");
  const cursor = document.createElement("div");
  tip.className = "chart-tip";
  tip.setAttribute("role", "status");
  cursor.className = "chart-cursor";
  let source = "";
  /** @type {Place[]} */
  let places = [];
  let current = -1;

  const hide = () => {
    tip.textContent = "";
    cursor.remove();
  };

  /** Finds the plot of an event, and reads its places. @param {Event} event */
  const plotOf = (event) => {
    const plot = event.target instanceof Element ? event.target.closest("[data-readout]") : null;
    const readout = plot?.getAttribute("data-readout");
    if (!readout) return null;
    if (readout !== source) {
      source = readout;
      current = -1;
      places = readout.split("\n").map((line) => {
        const [x, y, ...text] = line.split("\t");
        return { x: parseFloat(x) / 100, y: parseFloat(y) / 100, text: text.join("\n") };
      });
    }
    return plot;
  };

  /** @param {Element} plot @param {number} index */
  const show = (plot, index) => {
    current = Math.max(0, Math.min(places.length - 1, index));
    const { x, y, text } = places[current];
    const box = plot.getBoundingClientRect();
    const left = box.left + x * box.width;
    const mark = Number.isNaN(y) ? [left - 1, box.top, 0, box.height] : [left - 8, box.top + y * box.height - 8, 16, 16];
    ["left", "top", "width", "height"].forEach((side, i) => cursor.style.setProperty(side, `${mark[i]}px`));
    if (!tip.isConnected) document.body.append(tip);
    document.body.append(cursor);
    if (tip.textContent !== text) tip.textContent = text;
    const beside = x > 0.5 ? left - 14 - tip.offsetWidth : left + 14;
    tip.style.left = `${Math.max(8, Math.min(beside, document.documentElement.clientWidth - tip.offsetWidth - 8))}px`;
    tip.style.top = `${Math.max(8, mark[1] - tip.offsetHeight / 2)}px`;
  };

  /** @param {PointerEvent} event */
  const point = (event) => {
    const plot = plotOf(event);
    if (!plot) return hide();
    const box = plot.getBoundingClientRect();
    const distances = places.map(({ x, y }) => Math.hypot(
      box.left + x * box.width - event.clientX,
      Number.isNaN(y) ? 16 : box.top + y * box.height - event.clientY));
    show(plot, distances.indexOf(Math.min(...distances)));
  };

  addEventListener("pointermove", point);
  addEventListener("pointerdown", point);
  addEventListener("keyup", (event) => {
    const plot = plotOf(event);
    if (plot && event.key === "Tab") show(plot, current);
  });
  addEventListener("keydown", (event) => {
    const plot = plotOf(event);
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -10, ArrowDown: 10, Home: -Infinity, End: Infinity }[event.key];
    if (!plot || !step || event.altKey) return hide();
    event.preventDefault();
    show(plot, current + step);
  });
  for (const kind of ["scroll", "resize", "hashchange"]) addEventListener(kind, hide);
}
