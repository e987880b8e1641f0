// The browser's side of gate.py: it keeps a ticket, or says which one it has.
const KEY = "grdpg_ticket"

export default function ({ data, setStateValue }) {
  let ticket = ""
  try {
    if (data.ticket) localStorage.setItem(KEY, data.ticket)
    else ticket = localStorage.getItem(KEY) ?? ""
  } catch {
    // Storage is switched off, so each load asks for the passphrase.
  }
  if (!data.ticket) setStateValue("ticket", ticket)
}
