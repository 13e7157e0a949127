// Shows the chosen specimen, and in it the frame at the slider. Every frame arrives drawn: an
// element's data-frames holds one path, or one line of text, for each position.
"use strict";

(() => {
  const slider = document.getElementById("slider");
  if (!slider) return;
  const play = document.getElementById("play");
  const readout = document.getElementById("readout");
  const buttons = [...document.querySelectorAll(".chooser button")];
  const menu = document.querySelector(".chooser select");
  const blocks = [...document.querySelectorAll("[data-specimen]")];
  const framesOf = (element) => element.dataset.frames.split("|");

  let paths = [];
  let captions = [];
  let timer = null;

  function showFrame() {
    const frame = Number(slider.value);
    for (const { element, frames } of paths) element.setAttribute("d", frames[frame]);
    readout.textContent = captions[frame];
    slider.setAttribute("aria-valuetext", captions[frame]);
  }

  function showSpecimen(specimen) {
    for (const block of blocks) block.hidden = block.dataset.specimen !== specimen;
    for (const button of buttons) button.setAttribute("aria-pressed", button.value === specimen);
    const stage = document.querySelector(".stage:not([hidden])");
    paths = [...stage.querySelectorAll("path[data-frames]")].map((element) => ({
      element,
      frames: framesOf(element),
    }));
    captions = framesOf(stage);
    // Specimens differ in their number of frames, so keep the share of the way along.
    const share = Number(slider.value) / Math.max(1, Number(slider.max));
    slider.max = captions.length - 1;
    slider.value = Math.round(share * (captions.length - 1));
    showFrame();
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    play.textContent = "Play";
  }

  function start() {
    if (slider.value === slider.max) slider.value = 0;
    play.textContent = "Pause";
    timer = setInterval(() => {
      slider.stepUp();
      showFrame();
      if (slider.value === slider.max) pause();
    }, 110);
  }

  slider.addEventListener("input", () => {
    pause();
    showFrame();
  });
  play.addEventListener("click", () => (timer === null ? start() : pause()));
  for (const button of buttons) button.addEventListener("click", () => showSpecimen(button.value));
  menu?.addEventListener("change", () => showSpecimen(menu.value));
  showSpecimen(document.querySelector(".stage:not([hidden])").dataset.specimen);
})();
