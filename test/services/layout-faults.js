/** Runs in the browser. Lists text that is too small, runs out of its place, or lies on other text. */
export function layoutFaults() {
  const { document, NodeFilter, getComputedStyle } = globalThis;
  const [SMALLEST, SLACK] = [12, 1];
  const faults = [];
  const { scrollWidth, clientWidth } = document.documentElement;
  if (scrollWidth > clientWidth) faults.push(`the page is ${scrollWidth} wide`);

  const boxes = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let node; (node = walker.nextNode());) {
    const [text, parent] = [node.data.trim().slice(0, 40), node.parentElement];
    if (!text || !parent.checkVisibility()) continue;
    const size = parseFloat(getComputedStyle(parent).fontSize) * (parent.getScreenCTM?.().a ?? 1);
    if (size < SMALLEST) faults.push(`"${text}" is ${size} pixels high`);
    const frame = parent.closest('svg, td, th, figure, main').getBoundingClientRect();
    const range = document.createRange();
    range.selectNodeContents(node);
    for (const box of range.getClientRects()) {
      const out = Math.max(
        frame.left - box.left,
        box.right - frame.right,
        frame.top - box.top,
        box.bottom - frame.bottom,
      );
      if (out > SLACK) faults.push(`"${text}" is clipped by ${out}`);
      boxes.push({ node, text, box });
    }
  }
  for (const [at, one] of boxes.entries()) {
    for (const other of boxes.slice(0, at)) {
      const across = Math.min(one.box.right, other.box.right) - Math.max(one.box.left, other.box.left);
      const down = Math.min(one.box.bottom, other.box.bottom) - Math.max(one.box.top, other.box.top);
      if (one.node !== other.node && across > SLACK && down > SLACK)
        faults.push(`"${one.text}" overlaps "${other.text}"`);
    }
  }
  return faults;
}
