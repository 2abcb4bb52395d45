// Brings the document into line with new HTML while keeping its elements, and so
// their focus, caret, scroll position, open state and any drag in progress.

/** The control that is being dragged. @type {EventTarget | null} */
let heldControl = null;
addEventListener("pointerdown", (event) => { heldControl = event.target; }, true);
for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => { heldControl = null; }, true);

/**
 * @param {Element} root
 * @param {string} html
 */
function morph(root, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  // "open" belongs to the user; this copy shows when the page itself changes it.
  for (const details of template.content.querySelectorAll("details[open]")) details.setAttribute("data-open", "");
  const focused = document.activeElement;
  const before = isTextField(focused) ? focused.defaultValue : null;
  morphChildren(root, template.content);
  for (const control of root.querySelectorAll("input, select, textarea")) {
    const typing = control === focused && isTextField(control) && control.defaultValue === before;
    syncControl(control, typing || control === heldControl);
  }
  if (focused?.id && !focused.isConnected) refocus(focused, before);
}

/**
 * @param {unknown} node
 * @returns {node is HTMLInputElement | HTMLTextAreaElement}
 */
function isTextField(node) {
  return node instanceof HTMLTextAreaElement || node instanceof HTMLInputElement && !["checkbox", "radio", "file"].includes(node.type);
}

/**
 * Gives a control the state in its markup. Text that is being edited is left alone.
 * @param {Element} control
 * @param {boolean} editing
 */
function syncControl(control, editing) {
  if (control instanceof HTMLSelectElement) {
    const wanted = [...control.options].findIndex((option) => option.defaultSelected);
    if (wanted >= 0 && control.selectedIndex !== wanted) control.selectedIndex = wanted;
  } else if (isTextField(control)) {
    const owned = control.hasAttribute("value") || control.textContent !== "" || control.matches("textarea[data-on-input], textarea[data-on-change]");
    if (owned && !editing && control.value !== control.defaultValue) control.value = control.defaultValue;
  } else if (control instanceof HTMLInputElement) {
    control.checked = control.defaultChecked;
  }
}

/**
 * Moves the focus from an element that was replaced to its successor.
 * @param {Element} old
 * @param {string | null} value what its markup said before
 */
function refocus(old, value) {
  const next = document.getElementById(old.id);
  next?.focus({ preventScroll: true });
  if (!isTextField(old) || !isTextField(next)) return;
  if (next.defaultValue === value) next.value = old.value;
  if (next.selectionStart !== null) next.setSelectionRange(old.selectionStart, old.selectionEnd);
}

/**
 * Siblings are matched in order among those of the same kind.
 * @param {Node} node
 */
function kindOf(node) {
  if (!(node instanceof Element)) return node.nodeName;
  if (node.id) return node.nodeName + "#" + node.id;
  const first = node.firstElementChild;
  const titled = first?.nodeName === "SUMMARY" || first?.nodeName === "H2";
  const name = titled ? first.textContent?.replace(/[\d.,]/g, "") : first?.getAttribute("for");
  return `${node.nodeName}.${node.classList[0]} ${name}`;
}

/**
 * @param {Node} parent
 * @param {Node} model
 */
function morphChildren(parent, model) {
  const have = [...parent.childNodes], want = [...model.childNodes];
  const haveKinds = have.map(kindOf), wantKinds = want.map(kindOf);
  /** How many more of each kind remain than are needed. @type {Map<string, number>} */
  const spare = new Map();
  const count = (/** @type {string} */ kind, /** @type {number} */ n) => spare.set(kind, (spare.get(kind) ?? 0) + n);
  for (const kind of haveKinds) count(kind, 1);
  for (const kind of wantKinds) count(kind, -1);
  let i = 0;
  want.forEach((node, j) => {
    while (i < have.length && haveKinds[i] !== wantKinds[j] && (spare.get(haveKinds[i]) ?? 0) > 0) {
      count(haveKinds[i], -1);
      have[i++].remove();
    }
    if (haveKinds[i] === wantKinds[j]) {
      morphNode(have[i++], node);
    } else {
      count(wantKinds[j], 1);
      parent.insertBefore(node, have[i] ?? null);
    }
  });
  for (const node of have.slice(i)) node.remove();
}

/**
 * @param {Node} node
 * @param {Node} model
 */
function morphNode(node, model) {
  if (!(node instanceof Element && model instanceof Element)) {
    if (node.nodeValue !== model.nodeValue) node.nodeValue = model.nodeValue;
    return;
  }
  const version = model.getAttribute("data-static");
  if (version !== null && version === node.getAttribute("data-static") || node.isEqualNode(model)) return;
  if (node instanceof HTMLDetailsElement) {
    const moved = node.hasAttribute("data-open") !== model.hasAttribute("data-open");
    if (!moved) model.toggleAttribute("open", node.open);
  }
  for (const name of node.getAttributeNames()) {
    if (!model.hasAttribute(name)) node.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  morphChildren(node, model);
}
