// Conveniences only: every page works without this file.

for (const slot of document.querySelectorAll("[data-reveals]")) {
  const input = document.getElementById(slot.dataset.reveals);
  const button = document.createElement("button");
  const reveal = (shown) => {
    input.type = shown ? "text" : "password";
    button.setAttribute("aria-pressed", shown);
  };
  button.type = "button";
  button.setAttribute("aria-label", slot.dataset.label);
  button.addEventListener("click", () => reveal(input.type === "password"));
  // Sent from a text field, the password would land in the browser's form history.
  input.form.addEventListener("submit", () => reveal(false));
  reveal(false);
  slot.replaceWith(button);
}

for (const input of document.querySelectorAll("[data-filters]")) {
  input.form.querySelector("button").hidden = true;
  input.addEventListener("input", () => {
    const plain = input.value.toLowerCase().replaceAll("ß", "ss").normalize("NFD").replace(/\p{M}/gu, "");
    for (const item of document.getElementById(input.dataset.filters).children) {
      item.hidden = !plain.split(/\s+/).every((word) => item.dataset.words.includes(word));
    }
  });
}

// A page that answers a form can be fetched at this address, so a reload need not send the form again.
const address = document.querySelector("[data-address]")?.dataset.address;
if (address) history.replaceState(null, "", address);

// The back button may bring a page back from memory, although its step is long over.
addEventListener("pageshow", (event) => event.persisted && location.reload());

// For a theme whose own layout loads this script in place of move-on.js.
document.querySelector("form[data-submits-itself]")?.submit();
