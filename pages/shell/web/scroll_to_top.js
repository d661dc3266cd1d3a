// Shows the top of the page whenever `data` changes, as after a link to another page.

export function run({ data }) {
  if (window.privnetPlace !== data) document.querySelector("h1")?.scrollIntoView({ block: "end" });
  window.privnetPlace = data;
}
