// Reports each stroke on a data-sketch element to the hidden input inside it, as
// "x0 y0 x1 y1": shares of the element from its bottom left corner.
{
  let last = "";
  /** @param {PointerEvent} event */
  const draw = (event) => {
    const pad = event.target instanceof Element ? event.target.closest("[data-sketch]") : null;
    const input = pad?.querySelector("input"), starting = event.type === "pointerdown";
    if (!pad || !input || event.buttons !== 1 || !starting && !pad.hasPointerCapture(event.pointerId)) return;
    pad.setPointerCapture(event.pointerId);
    const box = pad.getBoundingClientRect();
    const here = `${(event.clientX - box.left) / box.width} ${(box.bottom - event.clientY) / box.height}`;
    input.value = `${starting ? here : last} ${here}`;
    last = here;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  };
  document.addEventListener("pointerdown", draw);
  document.addEventListener("pointermove", draw);
}
