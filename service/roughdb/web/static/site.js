// Conveniences only: every page works without this file.

function copyButton(button) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    const text = document.getElementById(button.dataset.copy);
    getSelection().selectAllChildren(text);
    try {
      await navigator.clipboard.writeText(text.textContent);
      button.textContent = "Copied";
    } catch {
      // A page served over plain HTTP has no clipboard.
      button.textContent = "Selected: now copy it";
    }
  });
}

function printButton(button) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}

function shapeChooser(shape) {
  const showFields = () => {
    for (const field of shape.form.querySelectorAll("[data-shapes]")) {
      field.hidden = !field.dataset.shapes.split(" ").includes(shape.value.toLowerCase());
      for (const input of field.querySelectorAll("[name]")) input.disabled = field.hidden;
    }
  };
  shape.addEventListener("change", showFields);
  addEventListener("pageshow", showFields); // going back restores the choice without a change
}

// The server keeps no file. Sent from here, a form keeps its files, ready to be sent again.
function uploadForm(form) {
  let running = null;
  form.addEventListener("submit", async (event) => {
    const button = event.submitter ?? form.querySelector(".actions button");
    if (button.formTarget) return;
    event.preventDefault();
    running?.abort();
    const job = (running = new AbortController());
    const status = showWorking(button.closest(".actions") ?? form.querySelector(".actions"), job);
    try {
      const address = button.hasAttribute("formaction") ? button.formAction : form.action;
      const body = new FormData(form, button);
      await showAnswer(await fetch(address, { method: "POST", body, signal: job.signal }), form);
      status.remove();
    } catch (error) {
      status.className = "refusal";
      status.setAttribute("role", "alert");
      status.textContent = job.signal.aborted ? "Stopped." : explain(error);
    }
  });
  form.addEventListener("input", ({ target }) => {
    for (const links of form.querySelectorAll("[data-downloads]")) {
      links.textContent = "Something has changed. Read the file again to bring the results up to date.";
    }
    if (target.name === "readings") form.elements.file.value = ""; // a file would go before them
    // Corrections made for one file must not be applied to the next.
    if (target.name === "file") form.querySelector("[data-of-this-file]")?.remove();
  });
}

function explain(error) {
  if (!(error instanceof TypeError)) return error.message;
  return "The file could not be sent. If it was saved since you chose it, choose it again. " +
    "Otherwise check its size, and that the server is running.";
}

function showWorking(after, job) {
  document.getElementById("working")?.remove();
  const status = document.getElementById("working-template").content.firstElementChild.cloneNode(true);
  status.id = "working";
  status.querySelector("button").addEventListener("click", () => job.abort());
  after.after(status);
  return status;
}

async function showAnswer(response, form) {
  if (response.redirected) return location.assign(response.url);
  const filename = response.headers.get("content-disposition")?.match(/filename="(.*)"/)[1];
  if (filename) {
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: filename }).click();
    return setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
  const answer = new DOMParser().parseFromString(await response.text(), "text/html");
  if (!answer.querySelector("form[data-upload]")) {
    // The server was busy, or the file too large: the form stays as it is.
    const reason = answer.querySelector("[role=alert]")?.textContent;
    throw new Error(reason ?? `The server answered with status ${response.status}.`);
  }
  const files = [...document.querySelectorAll("input[type=file]:not([data-read-once])")];
  for (const part of [".masthead", "main"]) {
    document.querySelector(part).replaceWith(answer.querySelector(part));
  }
  for (const chosen of files) {
    const fresh = document.getElementById(chosen.id);
    if (fresh) fresh.files = chosen.files;
  }
  history.replaceState(null, "", form.action.split("#")[0]);
  enhance();
  const news = document.querySelector("[role=alert]") ?? document.getElementById("result");
  news?.setAttribute("tabindex", "-1");
  news?.focus({ preventScroll: true });
  news?.scrollIntoView();
}

function zoomableMap(map) {
  const svg = map.querySelector("svg.pipes");
  const view = svg.viewBox.baseVal;
  const whole = { x: view.x, y: view.y, width: view.width, height: view.height };
  const at = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  const zoom = (factor, { x, y } = { x: view.x + view.width / 2, y: view.y + view.height / 2 }) => {
    const width = view.width / factor;
    if (width >= whole.width) return Object.assign(view, whole);
    if (width < whole.width / 128) return;
    const corner = { x: x - (x - view.x) / factor, y: y - (y - view.y) / factor };
    Object.assign(view, corner, { width, height: view.height / factor });
  };
  for (const button of map.querySelectorAll("[data-zoom]")) {
    button.hidden = false;
    button.addEventListener("click", () => zoom(Number(button.dataset.zoom)));
  }
  svg.addEventListener("dblclick", (event) => zoom(2, at(event)));
  let held = null;
  svg.addEventListener("pointerdown", (event) => (held = at(event)));
  svg.addEventListener("pointermove", (event) => {
    if (!held || !event.buttons || view.width === whole.width) return;
    const now = at(event);
    Object.assign(view, { x: view.x + held.x - now.x, y: view.y + held.y - now.y });
  });
}

function enhance() {
  const each = (selector, action) => document.querySelectorAll(selector).forEach(action);
  each("[data-without-script]", (element) => (element.hidden = true));
  each("[data-copy]", copyButton);
  each("[data-print]", printButton);
  each("#inputs [name=shape]", shapeChooser);
  each("form[data-upload]", uploadForm);
  each("figure.map", zoomableMap);
}

enhance();
