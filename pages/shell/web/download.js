// Fetches the file of a download button (downloads.py) by the token in its key.
// Streamlit's own way goes through the page's run, and drops the file when the page runs again.

import { saveFile } from "privnet/save_menu.js";

export async function takeDownload(click) {
  const box = click.target.closest?.("button")?.closest("[class*=st-key-download-]");
  if (!box) return;
  click.stopPropagation();
  if (box.ariaBusy) return;
  box.ariaBusy = "true";
  delete box.dataset.problem;
  try {
    await save(box.className.match(/st-key-download-(\w+)/)[1]);
  } catch (error) {
    box.dataset.problem = error instanceof TypeError ? "The server did not answer. Try again." : error.message;
  }
  box.ariaBusy = null;
}

// The token travels in a header, so that no history or log holds an address that gives the file.
async function save(token) {
  const answer = await fetch("download", { method: "POST", headers: { token } });
  if (!answer.ok) throw new Error(await answer.text());
  saveFile(decodeURIComponent(answer.headers.get("File-Name")), await answer.blob());
}
