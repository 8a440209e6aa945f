// The page works without this file. It adds dropping, progress, and word of what is under way.
"use strict";

const POLL_MILLISECONDS = 500;
// The page carries the sentences, so that they can be reworded with the rest.
const WORDS = document.getElementById("status").dataset;

function say(words) {
  document.getElementById("status").textContent = words;
}

function acceptUploads(form) {
  const input = form.elements.files;
  form.addEventListener("submit", (event) => {
    const size = [...input.files].reduce((sum, file) => sum + file.size, 0);
    const fits = size < Number(form.dataset.largest);
    document.getElementById("files-fault").textContent = fits ? "" : form.dataset.tooLarge;
    if (fits) say(WORDS.appraising);
    else event.preventDefault();
  });
  // Anywhere on the page, since a file dropped beside the box would be opened in its place.
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  document.addEventListener("drop", (event) => {
    document.body.classList.remove("dragging");
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    input.files = event.dataTransfer.files;
    form.scrollIntoView({ block: "nearest" });
    form.requestSubmit();
  });
}

async function follow(bar) {
  for (;;) {
    const answer = await fetch(bar.dataset.follow);
    if (!answer.ok) return location.reload();
    const { over, step, done, total } = await answer.json();
    if (over) return bar.dataset.part ? refresh(bar.dataset) : location.reload();
    if (step) document.getElementById("step").textContent = step;
    if (done) Object.assign(bar, { max: total, value: done });
    else bar.removeAttribute("value");
    await new Promise((resume) => setTimeout(resume, POLL_MILLISECONDS));
  }
}

// One part only, so that whatever is being typed elsewhere is kept.
async function refresh({ part: id, done, failed }) {
  const answer = await fetch(location.pathname);
  const fresh = new DOMParser().parseFromString(await answer.text(), "text/html").getElementById(id);
  document.getElementById(id).replaceChildren(...fresh.childNodes);
  say(document.querySelector(`#${id} a`) ? done : failed);
}

// A file takes seconds to make, and a plain link would show nothing meanwhile.
async function download(link) {
  say(WORDS.making);
  const answer = await fetch(link.href);
  if (!answer.ok) return location.assign(link.href);
  const header = answer.headers.get("Content-Disposition");
  const encoded = header.match(/filename\*=UTF-8''([^;]+)/);
  const name = encoded ? decodeURIComponent(encoded[1]) : header.match(/filename="?([^"]+)/)[1];
  const href = URL.createObjectURL(await answer.blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
  say(WORDS.saved.replace("{name}", () => name));
}

function offerExample(choice) {
  document.getElementById("example").disabled = !("example" in choice.selectedOptions[0].dataset);
}

document.querySelectorAll("#upload").forEach(acceptUploads);
document.querySelectorAll("[data-follow]").forEach((bar) => follow(bar).catch(() => say(WORDS.stopped)));
document.querySelectorAll("[data-busy]").forEach((form) => {
  form.addEventListener("submit", () => say(WORDS.appraising));
});
// On the document, since the map adds such links later.
document.addEventListener("click", (event) => {
  const link = event.target.closest("[data-file]");
  if (!link) return;
  event.preventDefault();
  if (link.ariaBusy === "true") return;
  link.ariaBusy = "true";
  download(link)
    .catch(() => say(WORDS.stopped))
    .finally(() => (link.ariaBusy = "false"));
});
document.querySelectorAll("#set").forEach((choice) => {
  offerExample(choice);
  choice.addEventListener("change", () => offerExample(choice));
});
addEventListener("pageshow", (event) => event.persisted && say(""));
