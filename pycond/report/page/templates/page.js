"use strict";
// Every state of the page is already in it: the controls only choose what is shown.

function show(group, key) {
  for (const element of document.querySelectorAll(`[data-${group}]`)) {
    element.hidden = element.getAttribute(`data-${group}`) !== key;
  }
}

// `clicked` is the line that the reader chose; its own listing stays where it is.
function link(label, clicked) {
  show("statement", label);
  for (const line of document.querySelectorAll("[data-label]")) {
    const linked = line.dataset.label === label;
    line.classList.toggle("linked", linked);
    line.querySelector("button")?.setAttribute("aria-pressed", linked);
  }
  for (const listing of document.querySelectorAll("[data-file]:not([hidden]) ol")) {
    if (listing.contains(clicked)) continue;
    const beside = clicked?.parentElement.querySelector(".linked");
    const height = beside
      ? Math.max(0, beside.offsetTop - beside.parentElement.scrollTop)
      : listing.clientHeight / 3;
    listing.scrollTop = listing.querySelector(".linked").offsetTop - height;
  }
}

function linkWithin(file) {
  const panel = document.querySelector(`[data-file="${file}"]`);
  const shown = panel.querySelector("[data-statement]:not([hidden])");
  link((shown ?? panel.querySelector("[data-statement]")).dataset.statement, null);
}

const afterShowing = {
  file: linkWithin,
  speed: (speed) => (document.getElementById("speed-value").value = speed),
};

function apply(control) {
  if (control.type === "radio" && !control.checked) return;
  show(control.dataset.shows, control.value);
  afterShowing[control.dataset.shows]?.(control.value);
}

const controls = document.querySelectorAll("[data-shows]");
for (const control of controls) control.addEventListener("input", () => apply(control));
// A browser may restore the controls' settings when the reader comes back.
window.addEventListener("pageshow", () => controls.forEach(apply));

document.getElementById("code").addEventListener("click", (event) => {
  const line = event.target.closest("[data-label]");
  if (line) link(line.dataset.label, line);
});
