// Streamlit sends a button's click once, and loses it if the next request comes before its callback
// has run. So requests wait after a click until the page reports that a new run is under way.

const LONGEST_WAIT = 3000; // A fragment's run makes no report.

export function holdRequestsAfterClicks() {
  let isClick = false;
  let held = null;
  let isPostponed = false;
  addEventListener("click", noteClick, true);
  addEventListener("privnet-click", () => (isClick = true)); // A component sends this before a trigger.
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (request) {
    const pass = (isAwaited) => {
      if (held) return held.push(() => pass(isAwaited));
      send.call(this, request);
      if (isAwaited) hold();
    };
    pass(isClick);
    isClick = false;
  };

  // Streamlit sends all the actions of one busy moment together, and takes them in its own order.
  // So a click waits until the request of an earlier action has left.
  function noteClick(click) {
    const button = click.target.closest?.(".stButton button");
    if (!button) return;
    if (isClick && !isPostponed) {
      click.stopPropagation();
      setTimeout(() => {
        isPostponed = true;
        button.click();
        isPostponed = false;
      });
    }
    isClick = true;
  }

  async function hold() {
    const waiting = (held = []);
    await new Promise((resolve) => {
      addEventListener("privnet-run", resolve, { once: true });
      setTimeout(resolve, LONGEST_WAIT);
    });
    held = null;
    for (const pass of waiting) pass();
  }
}
