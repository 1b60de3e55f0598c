// Conveniences only: every page works without this file.

const local = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });
for (const time of document.querySelectorAll("time")) {
  time.title = time.dateTime;
  time.textContent = local.format(new Date(time.dateTime));
}

for (const box of navigator.clipboard ? document.querySelectorAll(".copyable") : []) {
  const button = Object.assign(document.createElement("button"), { type: "button", className: "act", textContent: "Copy" });
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(box.querySelector("pre").textContent);
    button.textContent = "Copied";
  });
  box.prepend(button);
}

document.querySelector("[data-previews]")?.addEventListener("input", (event) => {
  const colour = /^#([0-9a-f]{6})$/.exec(event.target.value.trim().toLowerCase());
  const style = document.getElementById("preview-style");
  if (colour) style.href = style.href.replace(/\w{6}\.css/, `${colour[1]}.css`);
});

// The answer to a second click would take the place of the first, and of any secret in it.
for (const form of document.querySelectorAll("form.form[method=post]")) {
  let sentAt = -Infinity;
  form.addEventListener("submit", (event) => {
    if (event.timeStamp - sentAt < 5000) event.preventDefault();
    else sentAt = event.timeStamp;
  });
}

// Only the bar moves while an import runs, so that no one loses their place on the page.
const running = document.querySelector("[data-reloads]");
async function follow() {
  try {
    const page = new DOMParser().parseFromString(await (await fetch(location.href)).text(), "text/html");
    const now = page.querySelector("[data-reloads]");
    if (!now) return location.reload();
    running.querySelector("progress").value = now.querySelector("progress").value;
    running.querySelector("label").textContent = now.querySelector("label").textContent;
  } catch {
    // The next try may get through.
  }
  setTimeout(follow, 1000);
}
if (running) setTimeout(follow, 500);

document.querySelector(".alert")?.focus();
for (const current of document.querySelectorAll("nav [aria-current]")) {
  current.parentElement.scrollLeft = current.offsetLeft - current.parentElement.offsetLeft - 48;
}

// The back button must not bring a secret, or a stale list, back from memory.
addEventListener("pageshow", (event) => event.persisted && location.replace(location.href));
