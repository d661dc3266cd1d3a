// Reports a click on the button whose key is `data` as a state, which every later request carries.
// Streamlit sends a click only once, so a request that cuts that run short would lose it.

export default function ({ data: key, setStateValue }) {
  const report = ({ target }) => target.closest?.(`.st-key-${key} button`) && setStateValue("click", Date.now());
  addEventListener("click", report, true);
  return () => removeEventListener("click", report, true);
}
