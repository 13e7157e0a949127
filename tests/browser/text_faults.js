// Lists each text of the page's figures that leaves its image or runs into another text.
(() => {
  for (const block of document.querySelectorAll("[hidden]")) block.hidden = false;
  // A text's box is a whole line high; its letters leave about 2 px free above and below.
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
  const faults = [];
  for (const svg of document.querySelectorAll("svg")) {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")].map((text) => ({
      words: text.textContent,
      box: text.getBoundingClientRect(),
    }));
    texts.forEach(({ words, box }, i) => {
      const inside =
        box.left >= frame.left && box.right <= frame.right &&
        box.top >= frame.top && box.bottom <= frame.bottom;
      if (!inside) faults.push(`"${words}" is cut off`);
      for (const other of texts.slice(0, i)) {
        if (overlap(box, other.box)) faults.push(`"${words}" runs into "${other.words}"`);
      }
    });
  }
  return faults;
})();
