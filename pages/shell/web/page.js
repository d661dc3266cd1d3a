// What every page adds to the browser. Streamlit calls `run` early in each run of a whole page.

import { holdRequestsAfterClicks } from "./clicks.js";
import { takeDownload } from "./download.js";
import { foldSidebarOnPageChange } from "./folding_sidebar.js";
import { foldHistory } from "./history.js";

export function run({ data }) {
  dispatchEvent(new Event("privnet-run"));
  if (window.privnetHasStarted) return;
  window.privnetHasStarted = true;
  foldHistory(data.first_query);
  holdRequestsAfterClicks();
  addEventListener("click", takeDownload, true);
  addEventListener("click", foldSidebarOnPageChange, true);
}
