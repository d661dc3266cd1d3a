// Streamlit sends a button's click once, and loses it if the next request comes before its callback
// has run. So requests wait after a click until the page reports that a new run is under way.

const LONGEST_WAIT = 3000; // A fragment's run makes no report.

export function holdRequestsAfterClicks() {
  let isClick = false;
  let held = null;
  addEventListener("click", ({ target }) => (isClick ||= Boolean(target.closest?.(".stButton button"))), true);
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
