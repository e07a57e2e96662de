// Sends the input to the server as it changes, and shows the answer. All markup is made, and escaped, by the server.
"use strict";

const [bench, input, picker, outcome, failure, welcome, spoken, download] =
  ["bench", "input", "file", "outcome", "failure", "welcome", "spoken", "download"].map(id => document.getElementById(id));
const previewBytes = 200_000;

// A file is sent as its bytes until its text is edited, since a text area keeps neither MARC-8 nor an archive.
let file = null;
let pending = null;
let timer = 0;

async function ask(address, options) {
  const response = await fetch(address, options).catch(error => {
    throw error.name === "AbortError" ? error : new Error("The server does not answer, or the file has changed since it was opened.");
  });
  if (!response.ok) throw new Error((await response.text()).trim());
  return response;
}

function post(route, more, signal) {
  const query = new URLSearchParams([...new FormData(bench), ...Object.entries(more)]);
  return ask(`${route}?${query}`, { method: "POST", body: file ?? input.value, signal });
}

function show(fragment, cause) {
  const places = [...outcome.querySelectorAll(".pane")].map(pane => pane.scrollTop);
  outcome.innerHTML = fragment;
  outcome.querySelectorAll(".pane").forEach((pane, i) => { pane.scrollTop = places[i] ?? 0; });
  outcome.ariaBusy = "false";
  failure.textContent = cause ?? "";
  failure.hidden = !cause;
  welcome.hidden = Boolean(fragment || cause);
  download.disabled = !fragment;
  spoken.textContent = document.getElementById("summary")?.textContent ?? "";
}

async function convert() {
  clearTimeout(timer);
  pending?.abort();
  if (!file && !input.value.trim()) return show("");
  const { signal } = pending = new AbortController();
  outcome.ariaBusy = "true";
  try {
    const fragment = await (await post("workbench", {}, signal)).text();
    if (!signal.aborted) show(fragment);
  } catch (error) {
    if (!signal.aborted) show("", error.message);
  }
}

// Text that is cut or not UTF-8 is not shown, because editing it would damage the records unnoticed.
async function open(chosen) {
  let text = "";
  try {
    if (chosen.size <= previewBytes) text = new TextDecoder("utf-8", { fatal: true }).decode(await chosen.arrayBuffer());
  } catch {
    // The file is converted all the same.
  }
  load(text, chosen);
}

function load(text, chosen = null) {
  file = chosen;
  input.value = text;
  input.placeholder = chosen ? `${chosen.name} (${chosen.size} bytes) is converted as it is. Paste or type here to replace it.` : invitation;
  input.setSelectionRange(0, 0);
  input.scrollTo(0, 0);
  outcome.querySelectorAll(".pane").forEach(pane => pane.scrollTo(0, 0));
  convert();
}

async function save() {
  const name = (file?.name.replace(/\..*/, "") || "records") + bench.elements.to.selectedOptions[0].dataset.extension;
  const href = URL.createObjectURL(await (await post("convert", { partial: "true" })).blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function example({ example, to }) {
  const text = await (await ask(`examples/${example}`)).text();
  bench.reset();
  bench.elements.to.value = to;
  load(text);
}

const invitation = input.placeholder;
const fail = error => show("", error.message);

bench.addEventListener("submit", event => { event.preventDefault(); convert(); });
bench.querySelectorAll("select").forEach(select => select.addEventListener("change", convert));
bench.querySelectorAll("[data-example]").forEach(button => button.addEventListener("click", () => example(button.dataset).catch(fail)));
download.addEventListener("click", () => save().catch(fail));
document.getElementById("open").addEventListener("click", () => picker.click());
picker.addEventListener("change", () => { open(picker.files[0]); picker.value = ""; });
input.addEventListener("input", () => {
  file = null;
  input.placeholder = invitation;
  clearTimeout(timer);
  timer = setTimeout(convert, 250);
});

document.addEventListener("keydown", event => {
  if (!event.ctrlKey && !event.metaKey) return;
  if (event.key === "Enter") convert();
  else if (event.key === "s") download.click();
  else return;
  event.preventDefault();
});

document.addEventListener("dragover", event => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
document.addEventListener("drop", event => {
  document.body.classList.remove("dropping");
  const { files } = event.dataTransfer;
  if (files.length === 0) return;
  event.preventDefault();
  if (files.length > 1) show("", "Drop one file at a time; it may be a zip archive of several.");
  else open(files[0]);
});

// A browser may have restored the text.
convert();
