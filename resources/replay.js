// Steps through the page that explorer/figures/web/page.py writes. Without this script the page
// shows the last frame and every step's words.
"use strict";
const [controls, slider, counter, play, back, forward, story, figure, keys] = [
  "controls", "slider", "counter", "play", "back", "forward", "steps", "figure", "keys",
].map((id) => document.getElementById(id));
const shapes = document.getElementById("shapes").content.firstElementChild.children;
const steps = [...story.children];
const last = steps.length - 1;
let current = 0;
let timer = null;

function show(wanted) {
  steps[current].classList.remove("current");
  current = Math.max(0, Math.min(last, wanted));
  const step = steps[current];
  step.classList.add("current");
  for (const picture of figure.children) {
    const places = step.dataset[picture.getAttribute("class")].split(" ");
    picture.replaceChildren(...places.map((place) => shapes[place].cloneNode(true)));
  }
  figure.setAttribute("aria-label", step.dataset.description);
  counter.textContent = `${current + 1}/${last + 1}`;
  slider.value = current;
  slider.setAttribute("aria-valuetext", step.firstElementChild.textContent);
  back.setAttribute("aria-disabled", current === 0);
  forward.setAttribute("aria-disabled", current === last);
}

function setPlaying(playing) {
  clearInterval(timer);
  timer = playing ? setInterval(advance, 1000 * controls.dataset.seconds) : null;
  play.textContent = playing ? "Pause" : "Play";
  // A screen reader could not keep up with a step a second.
  story.setAttribute("aria-live", playing ? "off" : "polite");
}

function advance() {
  show(current + 1);
  if (current === last) setPlaying(false);
}

function goTo(step) {
  setPlaying(false);
  show(step);
}

function togglePlaying() {
  setPlaying(timer === null);
  if (timer !== null && current === last) show(0);
}

const actions = {
  ArrowLeft: () => goTo(current - 1),
  ArrowRight: () => goTo(current + 1),
  Home: () => goTo(0),
  End: () => goTo(last),
  " ": togglePlaying,
};

// Whether the focused element has its own use for the key.
function isTaken({ key, target }) {
  if (key === " ") return target.matches("button, summary");
  return target.matches(".scrollable") && target.scrollWidth > target.clientWidth;
}

document.addEventListener("keydown", (event) => {
  const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  if (event.key in actions && !modified && !isTaken(event)) {
    event.preventDefault();
    actions[event.key]();
  }
});
back.addEventListener("click", actions.ArrowLeft);
forward.addEventListener("click", actions.ArrowRight);
play.addEventListener("click", togglePlaying);
slider.addEventListener("input", () => goTo(slider.valueAsNumber));

slider.max = last;
counter.style.width = `${2 * String(last + 1).length + 1}ch`;
controls.hidden = keys.hidden = last === 0;
story.classList.add("stepping");
goTo(Number(controls.dataset.opening));

// In a notebook the page is in a frame, which is to be as tall as the page.
if (window.frameElement) {
  new ResizeObserver(() => {
    window.frameElement.style.height = `${document.body.offsetHeight + 1}px`;
  }).observe(document.body);
}
