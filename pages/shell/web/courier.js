// The screen's line to the server. It sits in a fragment, so a question reruns nothing else.

export default function ({ data, parentElement, setTriggerValue }) {
  window.privnetCourier = {
    isOpen: (run) => parentElement.isConnected && run === data.run,
    ask: (question) => setTriggerValue("ask", question),
  };
  dispatchEvent(new CustomEvent("privnet-answer", { detail: data.answer }));
}
